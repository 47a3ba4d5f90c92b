// Mistakes that were first looked for in a later release. They must not stop an application that started before it.
import type { DeclarationProblem, DeclarationWarning } from '../../../core/src/internal.js';

/** A mistake in a method that is reached indirectly does not stop the application. */
export function asWarning(problem: DeclarationProblem): DeclarationWarning {
  return { ...problem, code: 'indirect-method' };
}

/** A mistake in a place that release 0.2 did not look at. Only `strict: '0.3'` makes it an error. */
export function asNewWarning({ code = 'indirect-method', ...mistake }: DeclarationProblem): DeclarationWarning {
  return { ...mistake, code, since: '0.3' };
}
