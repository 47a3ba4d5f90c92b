import { js } from '../../codegen/code.js';
import { type ConstraintFactory, defineBuiltIn } from '../define-constraint.js';

function requireBoolean(name: string, expected: boolean): ConstraintFactory {
  return defineBuiltIn({
    name,
    accepts: ['boolean'],
    test: () => (value) => value === expected,
    inline: (_, { value, constant }) => js`(${value} === ${constant(expected)})`,
    exactKeywords: true,
    jsonSchema: { const: expected },
  });
}

/** Requires true. @example `@AssertTrue() acceptsTerms: boolean;` */
export const AssertTrue = requireBoolean('AssertTrue', true);

/** Requires false. @example `@AssertFalse() suspended: boolean;` */
export const AssertFalse = requireBoolean('AssertFalse', false);
