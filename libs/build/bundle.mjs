// Builds the package twice: Nest 12 applications need ESM, Nest 10 and 11 under jest need CommonJS.
// Each library is bundled, because loading hundreds of small modules would cost more than all other start-up work.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { rollup } from 'rollup';
import { compilerFor } from './compile.mjs';
import { lazyPackages } from './lazy-packages.mjs';
import { lineMaps } from './line-maps.mjs';
import { pureDefinitions } from './pure-definitions.mjs';
import { splitTranslations } from './split-translations.mjs';

// A bundler keeps the imports of every file that it uses, so the built-ins that import `validator` get their own.
const optionalChunk = 'identifiers';

/** For browsers, this stands in for the compiler's chunk. Validators then interpret, as where `eval` is forbidden. */
function withoutCompiler(names, format) {
  const lines = names.map((name) => {
    const value = name === 'canGenerateCode' ? '() => false' : 'undefined';
    return `${format === 'esm' ? 'export const ' : 'exports.'}${name} = ${value};\n`;
  });
  return lines.join('');
}

export async function bundle(root) {
  const libs = join(root, 'libs');
  const nameOf = (path) => relative(libs, path).replaceAll('\\', '/').replace(/\.ts$/, '');
  const sourceOf = (built) => join(libs, built.replace(/^(\.\/)?dist\/esm\//, '').replace(/\.js$/, '.ts'));
  const isTooling = (path) => nameOf(path).startsWith('tooling/');

  const layers = JSON.parse(readFileSync(join(libs, 'layers.json'), 'utf8')).core;

  function chunkOf(path) {
    const name = nameOf(path);
    if (name === 'core/src/constraints/built-in/identifier') return optionalChunk;
    if (name === 'core/src/codegen/code-generation') return 'compiler';
    const [, library, folder] = /^(core|nest)\/src\/(?!(?:constraints\/built-in\/)?index$)([^/]+)/.exec(name) ?? [];
    if (library !== 'core') return library;
    // Chunks may not import each other in a circle, so core is cut on both sides of the compiler.
    if (folder === 'compiler') return 'compiler';
    return layers.slice(0, layers.indexOf('compiler')).includes(folder) ? 'core' : 'validator';
  }

  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.values(exports).flatMap((target) => (target.import ? sourceOf(target.import.default) : []));
  // Node loads these by their path.
  const unexported = [...Object.values(bin).map(sourceOf), join(libs, 'tooling/src/register-hooks.ts')];
  const compiler = compilerFor(join(libs, 'tsconfig.build.json'));
  const declarations = compiler.declarations(entries);
  const build = await rollup({
    plugins: [
      compiler.plugin,
      lazyPackages(libs, compiler.plugin),
      await splitTranslations(join(libs, 'core/src'), compiler.plugin),
      pureDefinitions(),
      lineMaps(),
    ],
    input: Object.fromEntries([...entries, ...unexported].map((path) => [nameOf(path), path])),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    // Import cycles and missing exports must fail the build. TypeScript's decorator helpers read `this` on purpose.
    onwarn: (warning) => {
      if (!['UNUSED_EXTERNAL_IMPORT', 'THIS_IS_UNDEFINED'].includes(warning.code)) throw new Error(warning.message);
    },
  });

  for (const [format, type] of [
    ['esm', 'module'],
    ['cjs', 'commonjs'],
  ]) {
    const dir = join(root, 'dist', format);
    rmSync(dir, { recursive: true, force: true });
    for (const [path, text] of declarations) {
      const file = join(dir, `${nameOf(path)}.d.ts`);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
    const { output } = await build.write({
      dir,
      format,
      chunkFileNames: ({ name, moduleIds }) => `${moduleIds.some(isTooling) ? 'tooling/' : ''}${name}.js`,
      manualChunks: chunkOf,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      dynamicImportInCjs: false,
      esModule: true,
      exports: 'named',
      interop: 'auto',
      // The maps of both formats point to the one copy of the sources that the package holds.
      sourcemap: true,
      sourcemapExcludeSources: true,
    });
    const sideEffects = output.flatMap(({ type, name, fileName }) =>
      type === 'chunk' && name !== optionalChunk ? `./${fileName}` : [],
    );
    const { exports: names } = output.find(({ fileName }) => fileName === 'compiler.js');
    writeFileSync(join(dir, 'no-compiler.js'), withoutCompiler(names, format));
    const browser = { './compiler.js': './no-compiler.js' };
    writeFileSync(join(dir, 'package.json'), `${JSON.stringify({ type, sideEffects, browser })}\n`);
  }
}
