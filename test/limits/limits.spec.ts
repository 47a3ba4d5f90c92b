import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { build } from 'esbuild';

// Inside node_modules, from where the bundle finds Nest's optional packages.
const script = 'node_modules/.cache/limits/run.mjs';

async function run(name: string, ...nodeOptions: string[]) {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--max-old-space-size=256',
    ...nodeOptions,
    script,
    name,
  ]);
  return JSON.parse(stdout);
}

beforeAll(() =>
  build({
    entryPoints: ['apps/bench/src/limits/run.ts'],
    outfile: script,
    tsconfig: 'tsconfig.json',
    bundle: true,
    platform: 'node',
    format: 'esm',
    // Nest is in the bundle, since loading its files would take longer than most cases.
    external: ['class-*', 'file-type', '@nestjs/microservices*', '@nestjs/websockets*', '@nestjs/platform-*'],
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  }),
);

describe('in a process with a heap of 256 MB', () => {
  it.each([
    ['100,000 levels of nesting', { codes: ['MaxDepth'], count: 1 }],
    ['100,000 levels, maxDepth lifted', { count: 0 }],
    ['1,000,000 invalid elements', { codes: ['Min'], count: 1000, truncated: true }],
    ['1,000,000 unknown keys', { codes: ['UnknownProperty'], count: 1000, truncated: true }],
    ['a key of 10 MB', { codes: ['Size', 'Min'], count: 2 }],
    ['1e999999999 as a decimal', { codes: ['MultipleOf', 'Digits', 'DecimalMax'] }],
    ['200 entities that all refer to each other', { codes: ['Min'], count: 1 }],
    ['20 calls at once, 45,000 async checks each', { codes: ['Known'], count: 1, queries: 900_000 }],
    ['1,000,000 async checks behind a failed Size', { codes: ['Size'], queries: 0 }],
    ['UniqueElements on 100,000 objects', { codes: ['UniqueElements'], count: 1 }],
  ])('%s gives violations and a small fault', async (name, expected) => {
    const outcome = await run(name);
    expect(outcome).toMatchObject(expected);
    expect(outcome.faultBytes).toBeLessThan(2000 + 200 * outcome.count);
  });

  it('strings of 10 MB give violations and a small fault, even where V8 no longer optimizes regular expressions', async () => {
    const outcome = await run('15 strings of 10 MB, constraints and conversions', '--no-regexp-optimization');
    expect(outcome).toMatchObject({
      codes: expect.arrayContaining(['Email', 'Url', 'Json', 'Digits', 'Past', 'OneOf']),
      truncated: false,
    });
    expect(outcome.faultBytes).toBeLessThan(2000 + 200 * outcome.count);
  });

  it('shared objects cost about as many queries as there are objects, after the first thousand', async () => {
    const outcome = await run('300 shared objects, 1,000,000 paths to an async check');
    expect(outcome.codes).toEqual(['Known']);
    expect(outcome.queries).toBeLessThan(2500);
  });

  it('validateEach names every bad row of 100,000, with one query', async () => {
    const outcome = await run('validateEach on 100,000 rows of text, a tenth of them bad');
    expect(outcome).toMatchObject({ codes: ['InStock'], count: 10_000, truncated: false, queries: 1 });
  });

  it('notices by itself that it may not generate code', async () => {
    expect(await run('1,000,000 invalid elements', '--disallow-code-generation-from-strings')).toMatchObject({
      count: 1000,
      truncated: true,
    });
  });
});
