import { afterEach, expect, it, jest } from '@jest/globals';
import { Test } from '@nestjs/testing';
import type { DeclaredTypes } from 'nestjs-method-validation/declared-types';
import { ValidationModule } from 'nestjs-method-validation';
import { Unlisted } from './unlisted.service.js';

async function start(table: object) {
  const imports = [ValidationModule.forRoot({ declaredTypes: table as DeclaredTypes, strict: '0.3' })];
  return (await Test.createTestingModule({ imports, providers: [Unlisted] }).compile()).init();
}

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
