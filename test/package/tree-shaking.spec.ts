import { execFileSync } from 'node:child_process';
import { beforeAll, expect, it } from '@jest/globals';
import { buildSync } from 'esbuild';

beforeAll(() => void execFileSync(process.execPath, ['libs/build.mjs']), 300_000);

/** The built-ins that a bundle defines, of some that the library does not use itself, and whether it holds `validator`. */
function bundleOf(constraint: string) {
  const { outputFiles, metafile } = buildSync({
    stdin: {
      contents: `export { createValidator, ${constraint} } from './dist/esm/core/src/index.js';`,
      resolveDir: '.',
    },
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const names = ['Assert', 'Email', 'Iban', 'Jwt', 'Min', 'Mod11Check', 'NotBlank', 'Past', 'TimeZone', 'Uuid'];
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return {
    defined: names.filter((name) => outputFiles[0].text.includes(`"${name}"`)),
    hasValidator: inputs.some((path) => path.includes('node_modules/validator/')),
  };
}

it('bundles only the built-ins that are imported', () => {
  expect(bundleOf('NotBlank')).toEqual({ defined: ['NotBlank'], hasValidator: false });
  expect(bundleOf('Iban')).toEqual({ defined: ['Iban'], hasValidator: true });
});
