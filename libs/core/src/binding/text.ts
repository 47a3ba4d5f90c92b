import { timeOf } from '../constraints/built-in/support/iso-time.js';

// Each parser gives undefined for text that does not spell a value of its type.

const wholeNumber = /^([+-]?\d\d*)(?:\.00*)?$/;
const decimalNumber = /^[+-]?(\d\d*(?:\.\d\d*)?|\.\d\d*)(e[+-]?\d\d*)?$/i;

/** The longest numeral that is parsed. Parsing a bigint or a decimal takes more than linear time. */
export const maxNumeralLength = 1000;

const booleans = new Map([
  ...['true', '1', 'on'].map((text) => [text, true] as const),
  ...['false', '0', 'off'].map((text) => [text, false] as const),
]);

/** Whether a key is all digits, as the `0` of `tags[0]=a` is. */
export function isIndexKey(key: string): boolean {
  return /^\d\d*$/.test(key);
}

export function parseInteger(text: string): number | undefined {
  return wholeNumber.test(text.trim()) ? parseNumber(text) : undefined;
}

export function parseNumber(text: string): number | undefined {
  const [, digits, exponent] = decimalNumber.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  const value = Number(text);
  if (value === 0) return /[1-9]/.test(digits) ? undefined : 0;
  // A number that is written out in digits must be in the safe range, or it would lose some. One with an exponent need
  // only be finite.
  return Math.abs(value) <= (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER) ? value : undefined;
}

export function parseBigInt(text: string): bigint | undefined {
  const digits = wholeNumber.exec(text.trim())?.[1];
  return digits === undefined || digits.length > maxNumeralLength ? undefined : BigInt(digits);
}

export function parseBoolean(text: string): boolean | undefined {
  return booleans.get(text.toLowerCase());
}

export function parseDate(text: string): Date | undefined {
  const time = timeOf(text);
  return Number.isNaN(time) ? undefined : new Date(time);
}
