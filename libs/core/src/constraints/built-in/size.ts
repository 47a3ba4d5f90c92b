import { js } from '../../codegen/code.js';
import { defineBuiltIn } from '../define-constraint.js';
import { boundsVariant, checkBounds, checkCount, type Problem } from './support/attributes.js';
import { forLength, forString, within } from './support/expressions.js';
import { sizeKeywords } from './support/keywords.js';
import { sizeOf } from './support/size-of.js';

/** The attributes of `Size`, `Length` and `CodePointLength`: one bound or both. */
export interface SizeOptions {
  /** The least size that passes. Default 0. */
  readonly min?: number;
  /** The greatest size that passes. None by default. */
  readonly max?: number;
}

const checkParams = (bounds: SizeOptions): Problem => checkBounds(bounds, checkCount);

/**
 * Bounds the size of a string, array, typed array, Set, Map or record. Strings count UTF-16 units.
 * @example `greet(@Size({ min: 2, max: 40 }) name: string)`
 */
export const Size = defineBuiltIn<SizeOptions>({
  name: 'Size',
  publicParams: ['min', 'max'],
  accepts: ['string', 'array', 'object'],
  checkParams,
  test:
    ({ min = 0, max = Infinity }) =>
    (value) => {
      const size = sizeOf(value);
      return size >= min && size <= max;
    },
  inline: (bounds, scope) => forLength(scope, within(scope, js`${scope.value}.length`, bounds)),
  exactKeywords: true,
  jsonSchema: sizeKeywords,
  messageVariant: boundsVariant,
});

/** Bounds the length of a string, in UTF-16 units. @example `@Length({ max: 80 }) title: string;` */
export const Length = defineBuiltIn<SizeOptions>({
  name: 'Length',
  publicParams: ['min', 'max'],
  accepts: ['string'],
  checkParams,
  test:
    ({ min = 0, max = Infinity }) =>
    (value) =>
      typeof value === 'string' && value.length >= min && value.length <= max,
  inline: (bounds, scope) => forString(scope, within(scope, js`${scope.value}.length`, bounds)),
  exactKeywords: true,
  jsonSchema: (bounds) => sizeKeywords(bounds, 'string'),
  messageVariant: boundsVariant,
});

/**
 * Bounds the length of a string in code points, as SQL databases count it.
 * @example `@CodePointLength({ max: 280 }) text: string;`
 */
export const CodePointLength = defineBuiltIn<SizeOptions>({
  name: 'CodePointLength',
  publicParams: ['min', 'max'],
  accepts: ['string'],
  checkParams,
  test:
    ({ min = 0, max = Infinity }) =>
    (value) => {
      // A code point takes one or two units, so most strings need no counting.
      if (typeof value !== 'string' || value.length < min || value.length > 2 * max) return false;
      if (value.length >= 2 * min && value.length <= max) return true;
      const count = countCodePoints(value);
      return count >= min && count <= max;
    },
  exactKeywords: true,
  jsonSchema: (bounds) => sizeKeywords(bounds, 'string'),
  messageVariant: boundsVariant,
});

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1;
  return count;
}
