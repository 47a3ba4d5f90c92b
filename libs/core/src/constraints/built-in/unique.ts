import { isObject, isSet, isTypedArray } from '../../shared/value-types.js';
import type { Constraint, ConstraintOptions, UnknownOwner } from '../constraint.js';
import { defineBuiltIn } from '../define-constraint.js';
import { EqualityClasses } from './support/deep-equality.js';
import { addNew } from '../../shared/collections.js';

/** The attributes of `UniqueElements`. */
export interface UniqueElementsOptions<Element = unknown> {
  /**
   * Compares elements by this property, or by what this function gives for them. Those for which it is null or
   * undefined are left out, and a `TypeError` from the function fails the constraint. By default whole elements are
   * compared.
   */
  readonly by?: string | ((element: Element) => unknown);
}

/**
 * Requires that no two elements of an array or Set are deeply equal. It takes linear time. Objects of one class compare
 * by their own enumerable properties, where undefined is the same as absent. Separate cyclic structures differ, and so
 * do class instances with no visible property.
 * @example `@UniqueElements({ by: 'sku' }) lines: Line[];`
 */
export const UniqueElements = defineBuiltIn<UniqueElementsOptions>({
  name: 'UniqueElements',
  publicParams: ['by'],
  accepts: ['array'],
  checkParams: ({ by }) =>
    ['undefined', 'string', 'function'].includes(typeof by) ? undefined : 'by must be a property name or a function',
  test:
    ({ by }) =>
    (value) => {
      if (!Array.isArray(value) && !isSet(value) && !isTypedArray(value)) return false;
      try {
        return areDistinct(value, by);
      } catch (error) {
        // A function written for well-formed elements may throw on malformed ones, and bad input must give a violation.
        if ((error as Error | undefined)?.name === 'TypeError') return false;
        throw error;
      }
    },
  exactKeywords: true,
  jsonSchema: ({ by }) => (by === undefined ? { uniqueItems: true } : undefined),
  shownParams: ({ by }) => (typeof by === 'string' ? { by } : {}),
}) as <Element = unknown, Owner = UnknownOwner>(
  options?: UniqueElementsOptions<Element> & ConstraintOptions<Owner>,
) => Constraint;

function areDistinct(elements: Iterable<unknown>, by: UniqueElementsOptions['by']): boolean {
  const primitives = new Set<unknown>();
  const objects = new Set<number>();
  let classes: EqualityClasses | undefined;
  for (const element of elements) {
    const key = by === undefined ? element : keyOf(element, by);
    // Elements without a key, such as rows that have no id yet, are not duplicates of each other.
    if (by !== undefined && (key === null || key === undefined)) continue;
    const isNew = isObject(key)
      ? addNew(objects, (classes ??= new EqualityClasses()).idOf(key))
      : addNew(primitives, key);
    if (!isNew) return false;
  }
  return true;
}

function keyOf(element: unknown, by: NonNullable<UniqueElementsOptions['by']>): unknown {
  if (element === null || element === undefined) return undefined;
  return typeof by === 'function' ? by(element) : (element as Record<string, unknown>)[by];
}
