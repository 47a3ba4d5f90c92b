// Builds the package twice: Nest 12 applications need ESM, Nest 10 and 11 under jest need CommonJS.
// Each library is bundled, because loading hundreds of small modules would cost more than all other start-up work.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import { pureDefinitions } from './pure-definitions.mjs';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const modules = fromRoot('dist/modules');

rmSync(modules, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', fromRoot('libs/tsconfig.build.json')], { stdio: 'inherit' });
if (status !== 0) process.exit(1);

const { exports, bin } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
const entries = Object.values(exports)
  .flatMap((target) => target.import?.default ?? [])
  .concat(Object.values(bin))
  .map((path) => path.replace(/^(\.\/)?dist\/esm\/|\.js$/g, ''));
const isTooling = (id) => id.startsWith('tooling', modules.length + 1);

// A bundler keeps the imports of every file that it uses, so the built-ins that import `validator` get their own.
const optionalChunk = 'identifiers';

function chunkOf(id) {
  const path = id.slice(modules.length + 1).replaceAll('\\', '/');
  if (path === 'core/src/constraints/built-in/identifier.js') return optionalChunk;
  return /^(core|nest)\/src\/(?!(constraints\/built-in\/)?index\.js$)/.exec(path)?.[1];
}

const bundle = await rollup({
  plugins: [pureDefinitions()],
  input: Object.fromEntries(entries.map((entry) => [entry, `${modules}/${entry}.js`])),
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
  const dir = fromRoot(`dist/${format}`);
  rmSync(dir, { recursive: true, force: true });
  cpSync(modules, dir, { recursive: true, filter: (path) => !path.endsWith('.js') });
  const { output } = await bundle.write({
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
  });
  const sideEffects = output.flatMap(({ name, fileName }) => (name === optionalChunk ? [] : `./${fileName}`));
  writeFileSync(`${dir}/package.json`, `${JSON.stringify({ type, sideEffects })}\n`);
}
rmSync(modules, { recursive: true });
