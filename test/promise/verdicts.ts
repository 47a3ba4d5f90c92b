// The three fair ends of a declaration. Each takes an input that must not get in, and one that must.
import { expect, it } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { ConstraintDeclarationError, ValidationModule } from 'nestjs-method-validation';
import { received, type Way } from './ways.js';

type Inputs = readonly [bad: unknown, good: unknown];

/** Starts the application, and tells which of the inputs reach the method, and which codes were logged. */
async function run(way: Way, strict: boolean, inputs: readonly unknown[] = []) {
  const logged: string[] = [];
  const logger = { log() {}, error() {}, warn: (text) => logged.push(/\[([a-z-]+)\]/.exec(text)?.[1] ?? text) };
  const metadata = way.module();
  const imports = [ValidationModule.forRoot({ ...way.options, strict }), ...(metadata.imports ?? [])];
  const module = await Test.createTestingModule({ ...metadata, imports })
    .setLogger(logger)
    .compile();
  const server = way.isDirect ? undefined : module.createNestApplication({ logger });
  const app = server ?? module;
  try {
    await way.prepare?.(app);
    await (server ? server.listen(0, '127.0.0.1') : module.init());
    const admitted: boolean[] = [];
    for (const input of inputs) {
      received.length = 0;
      const isRefused = await way.isRefused(input, app);
      expect(received.length).toBe(isRefused ? 0 : 1);
      admitted.push(!isRefused);
    }
    return { admitted, logged: logged.filter((text) => !text.startsWith('Rejected an invalid event')) };
  } finally {
    // Closing an application whose start failed rejects with that failure.
    await app.close().catch(() => undefined);
  }
}

async function expectEnforced(way: Way, inputs: Inputs) {
  expect(await run(way, true, inputs)).toEqual({ admitted: [false, true], logged: [] });
}

async function refusalOf(way: Way, strict: boolean) {
  const error = await run(way, strict).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConstraintDeclarationError);
  return error as ConstraintDeclarationError;
}

/** It is quiet under `strict`, and only the good input gets in. */
export function enforced(name: string, way: Way, inputs: Inputs) {
  it(`enforced: ${name}`, () => expectEnforced(way, inputs));
}

/** It starts with one warning, which is no false alarm, and not under `strict`. Its twin is enforced. */
export function warned(name: string, code: string, way: Way, twin: Way, inputs: Inputs) {
  it(`warned (${code}): ${name}`, async () => {
    const { admitted, logged } = await run(way, false, inputs);
    expect(logged).toEqual([code]);
    expect(admitted).not.toEqual([false, true]);
    expect((await refusalOf(way, true)).problems.map((problem) => problem.code)).toEqual([code]);
    await expectEnforced(twin, inputs);
  });
}

/** It does not start, with or without `strict`. Its twin is enforced. */
export function refused(name: string, text: RegExp, way: Way, twin: Way, inputs: Inputs) {
  it(`refused: ${name}`, async () => {
    expect((await refusalOf(way, false)).message).toMatch(text);
    await expectEnforced(twin, inputs);
  });
}

/** The user has said that it is meant, or nothing was promised: it is quiet under `strict`, and the input gets in. */
export function meant(name: string, way: Way, input: unknown) {
  it(`meant: ${name}`, async () => expect(await run(way, true, [input])).toEqual({ admitted: [true], logged: [] }));
}
