import { isMap, isPlainObject, isSet, isTypedArray } from '../../../shared/value-types.js';

/** NaN for a value that has no size, so that it fails every comparison. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Array.isArray(value) || isTypedArray(value)) return value.length;
  if (isPlainObject(value)) return Object.keys(value).length;
  return isSet(value) || isMap(value) ? value.size : NaN;
}
