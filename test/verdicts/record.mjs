// Records the verdicts of a release, from a folder in which that release is built:
//   node test/verdicts/record.mjs ../checkout-of-the-release
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder of a built release.');
const { version, exports } = JSON.parse(readFileSync(resolve(folder, 'package.json'), 'utf8'));
const library = await import(pathToFileURL(resolve(folder, exports['./core'].import.default)).href);

const entryPoints = [fileURLToPath(new URL('matrix.ts', import.meta.url))];
const [{ contents }] = buildSync({
  entryPoints,
  bundle: true,
  format: 'esm',
  keepNames: true,
  write: false,
}).outputFiles;
const { verdictsOf } = await import(`data:text/javascript;base64,${Buffer.from(contents).toString('base64')}`);

// Many rules do not suit their type, and the library warns of those.
console.warn = () => {};
const verdicts = verdictsOf(library);
writeFileSync(
  new URL(`released/${version}.json.gz`, import.meta.url),
  gzipSync(JSON.stringify(verdicts), { level: 9 }),
);
console.log(`Recorded ${Object.keys(verdicts.rows).length * verdicts.values.length} verdicts of ${version}.`);
