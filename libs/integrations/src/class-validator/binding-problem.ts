import type { DeclarationProblem } from '../../../core/src/index.js';

/** A problem that matters only if input is bound to the class. A write to the database ignores it. */
export interface BindingProblem extends DeclarationProblem {
  readonly concernsBinding: true;
}
