import { type Code, js } from '../../codegen/code.js';
import { type ConstraintFactory, defineBuiltIn } from '../define-constraint.js';
import { boundsVariant, checkBounds, checkNumber, isNumeric, shownNumbers } from './support/attributes.js';
import { compareDecimals, toDecimal } from './support/exact-decimal.js';
import { forNumber, within } from './support/expressions.js';
import { numericKeywords } from './support/keywords.js';

/** The attributes of `Min` and `Max`. */
export interface BoundOptions {
  /** The bound, which itself passes. */
  readonly value: number | bigint;
}

/** The attributes of `Range`: one bound or both. */
export interface RangeOptions {
  /** The least value that passes. None by default. */
  readonly min?: number | bigint;
  /** The greatest value that passes. None by default. */
  readonly max?: number | bigint;
}

const accepts = ['number', 'bigint'] as const;

function decimalWithin({ min = -Infinity, max = Infinity }: RangeOptions): (text: string) => boolean {
  // `toDecimal` gives undefined for an infinite bound.
  const [low, high] = [toDecimal(min), toDecimal(max)];
  return (text) => {
    const decimal = toDecimal(text);
    if (!decimal) return false;
    return (
      (low ? compareDecimals(decimal, low) >= 0 : min < 0) && (high ? compareDecimals(decimal, high) <= 0 : max > 0)
    );
  };
}

/** Requires a number or bigint of at least `value`. @example `order(@Min(1) quantity: number)` */
export const Min = defineBuiltIn<BoundOptions, 'value'>({
  name: 'Min',
  leading: 'value',
  publicParams: ['value'],
  accepts,
  checkParams: ({ value }) => checkNumber('value', value),
  test:
    ({ value: min }) =>
    (value) =>
      isNumeric(value) && value >= min,
  testDecimalText: ({ value: min }) => decimalWithin({ min }),
  inline: ({ value: min }, scope) => forNumber(scope, within(scope, scope.value, { min })),
  exactKeywords: true,
  jsonSchema: ({ value }) => numericKeywords({ minimum: value }),
  shownParams: shownNumbers,
});

/** Requires a number or bigint of at most `value`. @example `list(@Max(100) pageSize: number)` */
export const Max = defineBuiltIn<BoundOptions, 'value'>({
  name: 'Max',
  leading: 'value',
  publicParams: ['value'],
  accepts,
  checkParams: ({ value }) => checkNumber('value', value),
  test:
    ({ value: max }) =>
    (value) =>
      isNumeric(value) && value <= max,
  testDecimalText: ({ value: max }) => decimalWithin({ max }),
  inline: ({ value: max }, scope) => forNumber(scope, within(scope, scope.value, { max })),
  exactKeywords: true,
  jsonSchema: ({ value }) => numericKeywords({ maximum: value }),
  shownParams: shownNumbers,
});

/**
 * Requires a number or bigint from `min` to `max`, both included.
 * @example `rate(@Range({ min: 1, max: 5 }) stars: number)`
 */
export const Range = defineBuiltIn<RangeOptions>({
  name: 'Range',
  publicParams: ['min', 'max'],
  accepts,
  checkParams: (bounds) => checkBounds(bounds, checkNumber),
  test:
    ({ min = -Infinity, max = Infinity }) =>
    (value) =>
      isNumeric(value) && value >= min && value <= max,
  testDecimalText: decimalWithin,
  inline: (bounds, scope) => forNumber(scope, within(scope, scope.value, bounds)),
  exactKeywords: true,
  jsonSchema: ({ min, max }) => numericKeywords({ minimum: min, maximum: max }),
  messageVariant: boundsVariant,
  shownParams: shownNumbers,
});

function requireSign(
  name: string,
  operator: Code,
  keyword: string,
  test: (value: unknown) => boolean,
): ConstraintFactory {
  return defineBuiltIn({
    name,
    accepts,
    test: () => test,
    testDecimalText: () => (text) => test(toDecimal(text)?.sign),
    inline: (_, scope) => forNumber(scope, js`${scope.value} ${operator} 0`),
    exactKeywords: true,
    jsonSchema: { [keyword]: 0 },
  });
}

/** Requires a number or bigint above 0. @example `find(@Positive() id: number)` */
export const Positive = requireSign('Positive', js`>`, 'exclusiveMinimum', (value) => isNumeric(value) && value > 0);

/** Requires a number or bigint of 0 or more. @example `list(@PositiveOrZero() offset: number)` */
export const PositiveOrZero = requireSign(
  'PositiveOrZero',
  js`>=`,
  'minimum',
  (value) => isNumeric(value) && value >= 0,
);

/** Requires a number or bigint below 0. @example `debit(@Negative() amount: number)` */
export const Negative = requireSign('Negative', js`<`, 'exclusiveMaximum', (value) => isNumeric(value) && value < 0);

/** Requires a number or bigint of 0 or less. @example `attenuate(@NegativeOrZero() decibels: number)` */
export const NegativeOrZero = requireSign(
  'NegativeOrZero',
  js`<=`,
  'maximum',
  (value) => isNumeric(value) && value <= 0,
);
