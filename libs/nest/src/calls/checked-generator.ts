import { isObject } from '../../../core/src/internal.js';
import type { ArgumentsCheck, ItemCheck } from './checked-observable.js';

type Generator = AsyncGenerator<unknown, unknown, unknown>;
type YieldResult = IteratorResult<unknown, unknown>;

/**
 * Whether the value is a real async generator. Other async iterables do not count: a Node stream is one, and its
 * consumers need more than iteration.
 */
export function isAsyncGenerator(value: unknown): value is Generator {
  return isObject(value) && Reflect.get(value, Symbol.toStringTag) === 'AsyncGenerator';
}

/** Checks the arguments when the first item is asked for, which is when the body of a generator would start. */
export function generateAfter(check: ArgumentsCheck, body: () => unknown): Generator {
  return cancellable(async function* (signal) {
    if (!(await passes(() => check(signal), signal))) return undefined;
    return yield* body() as Generator;
  });
}

/** Checks what the generator yields. Values sent to it, errors thrown into it and its final value go through. */
export function checkYields(source: Generator, check: ItemCheck, outer?: AbortSignal): Generator {
  return cancellable(async function* (signal) {
    const checked = async (pending: Promise<YieldResult>): Promise<YieldResult> => {
      const step = await pending;
      let passed = false;
      try {
        passed = step.done || (await passes(() => check(step.value, signal), signal));
      } finally {
        if (!passed) await source.return(undefined);
      }
      return passed ? step : { done: true, value: undefined };
    };
    const iterator: AsyncIterator<unknown, unknown, unknown> = {
      next: (sent) => checked(source.next(sent)),
      throw: (error) => checked(source.throw(error)),
      return: (value) => checked(source.return(value)),
    };
    return yield* { [Symbol.asyncIterator]: () => iterator };
  }, outer);
}

/** Runs a check, and throws if it fails. Returns false, with no error, if the consumer stopped iterating meanwhile. */
async function passes(check: () => Promise<void> | undefined, signal: AbortSignal): Promise<boolean> {
  try {
    await check();
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  return !signal.aborted;
}

/**
 * Creates a generator whose signal aborts as soon as `return()` is called. A `finally` block would be too late, because
 * a generator queues `return()` behind a running `next()`.
 */
function cancellable(generate: (signal: AbortSignal) => Generator, outer?: AbortSignal): Generator {
  const controller = new AbortController();
  outer?.addEventListener('abort', () => controller.abort());
  const generator = generate(controller.signal);
  const finish = generator.return.bind(generator);
  generator.return = (value) => {
    controller.abort();
    return finish(value);
  };
  return generator;
}
