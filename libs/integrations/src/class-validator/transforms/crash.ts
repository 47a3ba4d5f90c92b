import { isObject } from '../../../../core/src/internal.js';

/** Whether a transform crashed on its input, as `value.trim()` does on a number, and did not throw on purpose. */
export function isCrash(error: unknown): error is Error {
  // Compared by name, since Node's own errors come from another realm under jest.
  return isObject(error) && ['TypeError', 'SyntaxError', 'RangeError', 'URIError'].includes(error.constructor?.name);
}
