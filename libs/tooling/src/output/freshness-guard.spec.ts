import { spawnSync } from 'node:child_process';
import { expect, it } from '@jest/globals';
import { buildSync } from 'esbuild';
import { printFreshnessGuard } from './freshness-guard.js';

it.each([
  ['esm', 'cjs', 'commonjs', ''],
  // Any CommonJS code needs this banner in an ES bundle.
  ['cjs', 'esm', 'module', "import { createRequire } from 'module'; const require = createRequire(process.execPath);"],
] as const)('a table in %s loads in a bundle in %s', (written, format, inputType, js) => {
  const contents = printFreshnessGuard([{ source: 'order.ts', digest: '' }], written, 'Build again.');
  const options = { bundle: true, platform: 'node', write: false, logLevel: 'silent' } as const;
  const input = buildSync({ ...options, stdin: { contents }, format, banner: { js } }).outputFiles[0]?.text;
  expect(spawnSync(process.execPath, [`--input-type=${inputType}`], { input, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
