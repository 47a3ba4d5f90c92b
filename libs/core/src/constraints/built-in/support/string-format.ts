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

/**
 * Refuses text on which a RegExp overflows its stack. Megabytes of text can do that once V8 has compiled many patterns
 * and stops optimising them.
 */
function unlessOverflowing(matches: (text: string) => boolean, text: string): boolean {
  try {
    return matches(text);
  } catch (error) {
    if ((error as Error).name === 'RangeError') return false;
    throw error;
  }
}

/**
 * Like `defineStringFormat`, for a format that one RegExp decides. JSON Schema must read that RegExp in the same way.
 */
export function definePatternFormat(name: string, regexp: RegExp): ConstraintFactory {
  return defineStringFormat(name, (text) => regexp.test(text), { pattern: regexp.source });
}
