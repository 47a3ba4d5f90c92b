import { relative, sep } from 'node:path';

/**
 * A rollup plugin that puts off loading the packages that many applications never use. ESM cannot do that for
 * synchronous code, and bundlers do not follow `createRequire`; but both accept a CommonJS file with a plain `require`.
 * So the `*.lazy.ts` files of a library become one such file. They hold only default imports, and a function that
 * returns each: `export const loadQs = () => qs`.
 */
export function lazyPackages(libs, compile) {
  const loadersByFile = new Map();

  function loadersIn({ body }) {
    const packageOf = (local) => body.find(({ specifiers }) => specifiers?.[0]?.local.name === local).source.value;
    return body
      .filter(({ type }) => type !== 'ImportDeclaration')
      .flatMap(({ declaration }) => declaration.declarations)
      .map(({ id, init: { body: local } }) => {
        const load = `${local.name} ??= require('${packageOf(local.name)}')`;
        return `let ${local.name};\nexports.${id.name} = () => (${load});\n`;
      });
  }

  return {
    name: 'lazy-packages',
    resolveId: {
      order: 'pre',
      handler(specifier, importer) {
        if (!specifier.endsWith('.lazy.js')) return undefined;
        const path = compile.resolveId(specifier, importer);
        const file = `${relative(libs, path).split(sep)[0]}-packages.cjs`;
        const loaders = loadersIn(this.parse(compile.load(path).code));
        loadersByFile.set(file, new Set([...(loadersByFile.get(file) ?? []), ...loaders]));
        // The chunks of core and nest lie beside that file.
        return { id: `./${file}`, external: true, moduleSideEffects: false };
      },
    },
    generateBundle() {
      for (const [fileName, loaders] of loadersByFile) {
        this.emitFile({ type: 'asset', fileName, source: `'use strict';\n${[...loaders].sort().join('')}` });
      }
    },
  };
}
