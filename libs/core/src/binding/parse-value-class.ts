import { isInstance, isInvalidWhenUnwrapped, type ValueClass } from '../elements/value-classes.js';
import type { Converter } from './plan.js';
import { maxNumeralLength } from './text.js';

const unfitNumber = /^-?(?:NaN|Infinity|[\d.][\d.]*e[+-]?\d{4}\d*)$/;
const numeral = /^\s*[+-]?(?:0[box][\da-f._][\da-f._]*(?:p[+-]?\d\d*)?|[\d._][\d._]*(?:e[+-]?\d\d*)?)\s*$/i;

/** Makes an instance of a string or a number. What `parse` refuses stays as it is, for validation to report. */
export function valueClassParser(valueClass: ValueClass): Converter {
  return (input) => {
    if (typeof input === 'string' ? isTooLong(input, valueClass) : typeof input !== 'number') return input;
    try {
      const parsed = valueClass.parse?.(input as string | number);
      if (!isInstance(valueClass, parsed) || isUnfitDecimal(parsed as object) || isNotANumber(parsed as object))
        return input;
      return isInvalidWhenUnwrapped(valueClass.unwrap?.(parsed)) ? input : parsed;
    } catch {
      return input;
    }
  };
}

/**
 * Whether text is too long to parse. By default only numbers have a limit: they are slow to parse, while a class for a
 * document needs long text.
 */
function isTooLong(text: string, { type, maxLength }: ValueClass): boolean {
  if (maxLength !== undefined) return text.length > maxLength;
  return text.length > maxNumeralLength && ('toFixed' in Object(type.prototype) || numeral.test(text));
}

/**
 * Whether a decimal is not finite, or has a huge exponent. `toFixed` would write out all the zeros of `1e999999999`.
 */
function isUnfitDecimal(instance: object): boolean {
  return 'toFixed' in instance && unfitNumber.test(String(instance));
}

/** An invalid date of Day.js, Luxon or Moment has the value NaN, as an invalid `Date` has. */
function isNotANumber(instance: object): boolean {
  try {
    return isInvalidWhenUnwrapped(instance.valueOf());
  } catch {
    // Temporal's classes throw here, to prevent comparisons with `<`.
    return false;
  }
}
