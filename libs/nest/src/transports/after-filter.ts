import { isThenable } from '../../../core/src/internal.js';

/**
 * Runs an exception filter, sync or async, and hands on its result or its error. To Nest, a filter that returns nothing
 * has not handled `exception`, so that counts as throwing it again.
 */
export function afterFilter(
  filter: () => unknown,
  exception: unknown,
  onResult: (result: unknown) => unknown,
  onError: (error: unknown) => unknown,
): unknown {
  let result: unknown;
  try {
    result = filter();
  } catch (error) {
    return onError(error);
  }
  if (result === undefined) return onError(exception);
  return isThenable(result) ? result.then(onResult, onError) : onResult(result);
}
