import { afterEach, expect, it, jest } from '@jest/globals';
import { start as startWith } from './support.js';
import { Unlisted } from './unlisted.service.js';

const start = (declaredTypes) => startWith({ declaredTypes, strict: '0.3' }, { providers: [Unlisted] });

afterEach(() => void jest.restoreAllMocks());

it('starts with a @Validated class that the workspace built apart, and with no other that the table lacks', async () => {
  const empty = { format: 1, types: [], classes: [] };
  expect((await start({ ...empty, prebuilt: ['Unlisted'] })).get(Unlisted)).toBeInstanceOf(Unlisted);
  await expect(start({ ...empty, prebuilt: ['Other'] })).rejects.toThrow(/Unlisted.*Export the class from a file/);
});

it.each([
  [
    'jest',
    { JEST_WORKER_ID: '1' },
    'jest.js',
    String.raw`Make 'declared-types\\.ts$': 'nestjs-method-validation/jest'`,
  ],
  ['Vitest', { VITEST: 'true' }, 'forks.js', 'Add declaredTypesPlugin()'],
  ['a script', {}, 'seed.ts', 'Add `-r nestjs-method-validation/register`'],
  ['a build', {}, 'main.js', 'For a compiled application, run `nestjs-method-validation init`'],
])('says how %s gets the table', async (_, env, script, remedy) => {
  jest.replaceProperty(process, 'env', env);
  jest.replaceProperty(process, 'argv', ['node', script]);
  // Jest loads a configuration in TypeScript through ts-node, which leaves its mark on the process.
  Reflect.deleteProperty(process, Symbol.for('ts-node.register.instance'));
  await expect(start({ format: 0 })).rejects.toThrow(`the build has not supplied the types. ${remedy}`);
});
