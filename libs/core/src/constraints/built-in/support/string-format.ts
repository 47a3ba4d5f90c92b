import { type ConstraintFactory, defineBuiltIn } from '../../define-constraint.js';
import type { JsonSchema } from '../../definition.js';

/** A built-in without attributes that accepts the strings for which `matches` holds. */
export function defineStringFormat(
  name: string,
  matches: (text: string) => boolean,
  jsonSchema?: JsonSchema,
): ConstraintFactory {
  return defineBuiltIn({
    name,
    accepts: ['string'],
    test: () => (value) => typeof value === 'string' && unlessOverflowing(matches, value),
    jsonSchema,
  });
}

/** A process that has compiled many patterns stops optimising them, and then megabytes of text overflow their stack. */
function unlessOverflowing(matches: (text: string) => boolean, text: string): boolean {
  try {
    return matches(text);
  } catch (error) {
    if ((error as Error).name === 'RangeError') return false;
    throw error;
  }
}

/** The same, where a RegExp that JSON Schema reads alike says it all. */
export function definePatternFormat(name: string, regexp: RegExp): ConstraintFactory {
  return defineStringFormat(name, (text) => regexp.test(text), { pattern: regexp.source });
}
