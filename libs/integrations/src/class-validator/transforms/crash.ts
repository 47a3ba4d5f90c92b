import { isObject } from '../../../../core/src/internal.js';

/** Tells a transform that trips over its input, as `value.trim()` does on a number, from one that throws on purpose. */
export function isCrash(error: unknown): error is Error {
  // By name, since Node's own errors come from another realm under jest.
  return isObject(error) && ['TypeError', 'SyntaxError', 'RangeError', 'URIError'].includes(error.constructor?.name);
}
