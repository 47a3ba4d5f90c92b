import { js, noCode } from '../../codegen/code.js';
import { defineBuiltIn, type LeadingConstraintFactory } from '../define-constraint.js';
import { checkCount, checkFlag, type Problem, shownNumbers } from './support/attributes.js';
import { compareDecimals, type Decimal, isMultiple, toDecimal } from './support/exact-decimal.js';
import { forNumber } from './support/expressions.js';
import { numericKeywords } from './support/keywords.js';

/** The attributes of `DecimalMin` and `DecimalMax`. */
export interface DecimalBoundOptions {
  /** The bound. A string keeps digits that a number would lose. */
  readonly value: string | number | bigint;
  /** Whether the bound itself passes; true by default. */
  readonly inclusive?: boolean;
}

/** The attributes of `Digits`. */
export interface DigitsOptions {
  /** The most digits before the decimal point. */
  readonly integer: number;
  /** The most digits after the decimal point. */
  readonly fraction: number;
}

/** The attributes of `MultipleOf`. */
export interface MultipleOfOptions {
  /** The step. A string keeps digits that a number would lose. */
  readonly value: string | number | bigint;
}

const accepts = ['number', 'bigint', 'string'] as const;

function checkDecimal(value: unknown): Problem {
  return Number.isSafeInteger(toDecimal(value)?.exponent) ? undefined : "value must be a decimal, such as '0.01'";
}

/** `side` is 1 where values must lie above the bound, and -1 where they must lie below. */
function decimalBound(name: string, side: 1 | -1): LeadingConstraintFactory<DecimalBoundOptions, 'value'> {
  const exactTest = ({ value: bound, inclusive }: DecimalBoundOptions): ((value: unknown) => boolean) => {
    const limit = toDecimal(bound) as Decimal;
    return (value) => {
      const decimal = toDecimal(value);
      if (!decimal) return value === side * Infinity;
      const order = side * compareDecimals(decimal, limit);
      return inclusive ? order >= 0 : order > 0;
    };
  };
  // Rounding keeps order, so of all numbers only the one nearest to the bound needs the exact comparison.
  const roundedBound = (params: DecimalBoundOptions): { nearest: number; passes: boolean } => {
    const nearest = Number(params.value);
    return { nearest, passes: exactTest(params)(nearest) };
  };
  return defineBuiltIn<DecimalBoundOptions, 'value'>({
    name,
    leading: 'value',
    publicParams: ['value', 'inclusive'],
    defaults: { inclusive: true },
    accepts,
    checkParams: ({ value, inclusive }) => checkDecimal(value) ?? checkFlag('inclusive', inclusive),
    test: (params) => {
      const exact = exactTest(params);
      const { nearest, passes } = roundedBound(params);
      return (value) => {
        if (typeof value !== 'number') return exact(value);
        return value === nearest ? passes : side * value > side * nearest;
      };
    },
    inline: (params, scope) => {
      const { nearest, passes } = roundedBound(params);
      const operator = js`${side > 0 ? js`>` : js`<`}${passes ? js`=` : noCode}`;
      return forNumber(scope, js`${scope.value} ${operator} ${scope.constant(nearest)}`);
    },
    exactKeywords: 'forNumbers',
    jsonSchema: (params, type) => {
      if (type === 'string' || type === 'bigint') return undefined;
      const { nearest, passes } = roundedBound(params);
      const [inclusive, exclusive] = side > 0 ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum'];
      return numericKeywords({ [passes ? inclusive : exclusive]: nearest });
    },
    messageVariant: ({ inclusive }) => (inclusive ? undefined : 'exclusive'),
    shownParams: shownNumbers,
  });
}

/**
 * Requires an exact decimal of at least `value`. It takes a number, a bigint or a decimal string, which may have a
 * sign, a point and an exponent, but no spaces or group separators.
 * @example `pay(@DecimalMin('0', { inclusive: false }) amount: string)`
 */
export const DecimalMin = decimalBound('DecimalMin', 1);

/**
 * Requires an exact decimal of at most `value`. It takes a number, a bigint or a decimal string.
 * @example `pay(@DecimalMax('9999.99') amount: string)`
 */
export const DecimalMax = decimalBound('DecimalMax', -1);

/** Decimals of up to 15 digits survive the trip through a number, so arithmetic below this is exact enough. */
const exactLimit = 1e15;

/**
 * Limits the digits before and after the decimal point. It takes a number, a bigint or a decimal string. `'1.50'` has
 * two fraction digits, `1e-7` has seven, and leading zeros do not count.
 * @example `@Digits({ integer: 6, fraction: 2 }) price: number;`
 */
export const Digits = defineBuiltIn<DigitsOptions>({
  name: 'Digits',
  publicParams: ['integer', 'fraction'],
  accepts,
  checkParams: ({ integer, fraction }) => checkCount('integer', integer) ?? checkCount('fraction', fraction),
  test: ({ integer, fraction }) => {
    const limit = Number(`1e${integer}`);
    const scale = Number(`1e${fraction}`);
    const quickLimit = fraction <= 15 ? Math.min(limit, exactLimit / scale) : 0;
    return (value) => {
      if (typeof value === 'number' && Math.abs(value) < quickLimit) return Math.round(value * scale) / scale === value;
      const decimal = toDecimal(value);
      return decimal !== undefined && decimal.exponent <= integer && decimal.scale <= fraction;
    };
  },
});

/**
 * Requires an exact multiple of `value`. A number stands for the decimal that it prints as: `0.3` is a multiple of
 * `0.1`, and `0.1 + 0.2` is not.
 * @example `pay(@MultipleOf('0.05') amount: number)`
 */
export const MultipleOf = defineBuiltIn<MultipleOfOptions, 'value'>({
  name: 'MultipleOf',
  leading: 'value',
  publicParams: ['value'],
  accepts,
  checkParams: ({ value }) =>
    checkDecimal(value) ?? (toDecimal(value)?.sign === 1 ? undefined : 'value must be above 0'),
  test: ({ value: given }) => {
    const divisor = toDecimal(given) as Decimal;
    const places = Math.max(0, divisor.digits.length - divisor.exponent);
    const scale = Number(`1e${places}`);
    const step = Number(`0.${divisor.digits}e${divisor.exponent + places}`);
    const quickLimit = places <= 15 && step < exactLimit ? exactLimit / scale : 0;
    return (value) => {
      if (typeof value === 'number' && Math.abs(value) < quickLimit) {
        const scaled = Math.round(value * scale);
        return scaled / scale === value && scaled % step === 0;
      }
      const decimal = toDecimal(value);
      return decimal !== undefined && isMultiple(decimal, divisor);
    };
  },
  exactKeywords: 'forNumbers',
  // Schema validators divide in binary, and would refuse 0.3 as a multiple of 0.1.
  jsonSchema: ({ value }, type) => {
    const { digits, exponent } = toDecimal(value) as Decimal;
    const isWhole = digits.length <= exponent && Number.isSafeInteger(Number(value));
    return isWhole && type !== 'string' ? { multipleOf: Number(value) } : undefined;
  },
  shownParams: shownNumbers,
});
