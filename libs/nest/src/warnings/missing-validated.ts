import type { DeclarationProblem } from '../../../core/src/internal.js';

export const ADD_VALIDATED = 'Put @Validated() on the class or the method, or @SkipValidation() if that is meant';

/** For a method without `@Validated` that has constraints of its own, or else takes a class with some. */
export function missingValidated(location: string, hasConstraints: boolean): DeclarationProblem {
  return {
    code: 'missing-validated',
    location,
    problem: `it ${hasConstraints ? 'has constraints' : 'takes a class with constraints'}, but without @Validated they would never run`,
    remedy: ADD_VALIDATED,
  };
}
