import { isInstance, isInvalidWhenUnwrapped, type ValueClass } from '../elements/value-classes.js';
import type { Converter } from './plan.js';

const unfitNumber = /^-?(?:NaN|Infinity|[\d.]+e[+-]?\d{4,})$/;

/** Makes an instance of a string or a number. What `parse` refuses stays as it is, for validation to report. */
export function valueClassParser(valueClass: ValueClass): Converter {
  return (input) => {
    if (typeof input !== 'string' && typeof input !== 'number') return input;
    try {
      const parsed = valueClass.parse?.(input);
      if (!isInstance(valueClass, parsed) || isUnfitDecimal(parsed as object)) return input;
      return isInvalidWhenUnwrapped(valueClass.unwrap?.(parsed)) ? input : parsed;
    } catch {
      return input;
    }
  };
}

/** A decimal must be finite, as a number must. And `toFixed` would spell out all the zeros of `1e999999999`. */
function isUnfitDecimal(instance: object): boolean {
  return 'toFixed' in instance && unfitNumber.test(String(instance));
}
