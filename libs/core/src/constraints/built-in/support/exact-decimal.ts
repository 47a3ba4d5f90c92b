/** `sign × 0.digits × 10^exponent`. The exponent is never spelled out, so `1e999999999` costs nothing. */
export interface Decimal {
  readonly sign: -1 | 0 | 1;
  /** Without leading and trailing zeros; empty for zero. */
  readonly digits: string;
  readonly exponent: number;
  /** The number of fraction digits as written, trailing zeros included. */
  readonly scale: number;
}

const decimalText = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d\d*))?$/;
const zeroCode = 48;

/**
 * A number stands for the decimal that it prints as. Undefined for NaN, infinities and anything else that is not a
 * decimal.
 */
export function toDecimal(value: unknown): Decimal | undefined {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const [, sign, whole = '', fraction = '', power = '0'] = decimalText.exec(String(value)) ?? [];
  const written = whole + fraction;
  if (written === '') return undefined;
  let start = 0;
  let end = written.length;
  while (start < end && written.charCodeAt(start) === zeroCode) start++;
  while (end > start && written.charCodeAt(end - 1) === zeroCode) end--;
  const shift = Number(power);
  const scale = Math.max(0, fraction.length - shift);
  if (start === end) return { sign: 0, digits: '', exponent: 0, scale };
  return {
    sign: sign === '-' ? -1 : 1,
    digits: written.slice(start, end),
    exponent: whole.length - start + shift,
    scale,
  };
}

/** Negative, zero or positive, as `a` is below, equal to or above `b`. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  if (a.exponent !== b.exponent) return a.exponent > b.exponent ? a.sign : -a.sign;
  if (a.digits === b.digits) return 0;
  return a.digits > b.digits ? a.sign : -a.sign;
}

const chunkLength = 200;

export function isMultiple(value: Decimal, divisor: Decimal): boolean {
  if (value.sign === 0) return true;
  const zeros = value.exponent - value.digits.length - (divisor.exponent - divisor.digits.length);
  if (zeros < 0) return false;
  const modulus = BigInt(divisor.digits);
  let remainder = 0n;
  // In chunks, since parsing one huge bigint takes more than linear time.
  for (let start = 0; start < value.digits.length; start += chunkLength) {
    remainder = BigInt(`${remainder}${value.digits.slice(start, start + chunkLength)}`) % modulus;
  }
  // A zero supplies one factor 2 and one factor 5, and the divisor holds fewer than four of either per digit.
  const usefulZeros = Math.min(zeros, 4 * divisor.digits.length);
  return (remainder * 10n ** BigInt(usefulZeros)) % modulus === 0n;
}
