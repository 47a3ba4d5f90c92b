// The package's own jest transformer, for the example. Jest loads no TypeScript here, and the build may be out of date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);

let transformer;

function bundled({ config }) {
  if (transformer) return transformer;
  const [{ text }] = require('esbuild').buildSync({
    entryPoints: [join(config.rootDir, 'libs/tooling/src/jest.ts')],
    bundle: true,
    platform: 'node',
    write: false,
    define: { 'import.meta.url': 'ownUrl' },
    banner: { js: "const ownUrl = require('node:url').pathToFileURL(__filename).href;" },
  }).outputFiles;
  const path = join(config.cacheDirectory, `transformer-${createHash('sha256').update(text).digest('hex')}.cjs`);
  if (!existsSync(path)) {
    mkdirSync(config.cacheDirectory, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
  }
  // The root project maps the package's name to its sources, as jest does.
  return (transformer = require(path).default.createTransformer({ project: join(config.rootDir, 'tsconfig.json') }));
}

export default {
  getCacheKey: (source, file, options) => bundled(options).getCacheKey(source, file, options),
  process: (source, file, options) => bundled(options).process(source, file, options),
};
