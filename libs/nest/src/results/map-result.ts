import { isObservable, map } from 'rxjs';
import { isObject, isThenable } from '../../../core/src/internal.js';

type Project = (value: unknown) => unknown;

/** Applies `project` to what a handler gives: its value, or each item of its stream. */
export function mapResult(result: unknown, project: Project): unknown {
  if (!isObject(result)) return result;
  if (isThenable(result)) return Promise.resolve(result).then((value) => mapResult(value, project));
  if (isObservable(result)) return result.pipe(map((item) => project(item)));
  return isAsyncIterable(result) ? mapItems(result[Symbol.asyncIterator](), project) : project(result);
}

export function isAsyncIterable(value: object): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in value;
}

/**
 * Maps an async iterator. It is not written as a generator, which would queue `return()` behind a pending `next()`, so
 * that an idle subscription could never be closed.
 */
function mapItems(source: AsyncIterator<unknown>, project: Project): AsyncIterableIterator<unknown> {
  const mapped = async (pending: Promise<IteratorResult<unknown>>): Promise<IteratorResult<unknown>> => {
    const step = await pending;
    try {
      return { done: step.done, value: project(step.value) } as IteratorResult<unknown>;
    } catch (error) {
      await source.return?.();
      throw error;
    }
  };
  return {
    next: (...sent) => mapped(source.next(...sent)),
    return: (value) => mapped(source.return?.(value) ?? Promise.resolve({ done: true, value })),
    throw: (error) => mapped(source.throw?.(error) ?? Promise.reject(error)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
