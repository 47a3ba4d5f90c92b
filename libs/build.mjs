// Builds the package, unless dist is up to date: npm runs `prepare` twice for one install from git.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const stamp = join(root, 'dist/inputs.sha256');

const sources = readdirSync(join(root, 'libs'), { recursive: true })
  .filter((path) => /(?<!\.spec)\.(ts|mjs|json)$/.test(path))
  .map((path) => join('libs', path));
const hash = createHash('sha256');
for (const path of ['package.json', 'package-lock.json', 'tsconfig.json', ...sources.sort()]) {
  if (existsSync(join(root, path))) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
}
const digest = hash.digest('hex');

const isBuilt = [stamp, join(root, 'dist/esm'), join(root, 'dist/cjs')].every(existsSync);
if (!isBuilt || readFileSync(stamp, 'utf8') !== digest) {
  rmSync(stamp, { force: true });
  const { bundle } = await import('./build/bundle.mjs');
  await bundle(root);
  writeFileSync(stamp, digest);
}
