import { brandClass } from '../shared/global-state.js';
import type { Release } from './releases.js';

/** One mistake in a declaration. */
export interface DeclarationProblem {
  /** The class and member, such as `Users.rename(name)`. */
  readonly location: string;
  /** What is wrong. */
  readonly problem: string;
  /** What to do about it. */
  readonly remedy: string;
  /**
   * The stable name of its kind, such as `'missing-validated'`. A mistake that is found only during a call may lack it.
   */
  readonly code?: string;
}

/** A mistake that lets the application start. The manual lists each code. */
export interface DeclarationWarning extends DeclarationProblem {
  /** The stable name of its kind, such as `'erased-type'`. */
  readonly code: string;
  /**
   * The first release that warned of this mistake. If `strict` names an older one, the warning is only logged. Default
   * `'0.2'`.
   */
  readonly since?: Release;
}

/**
 * A constraint cannot run as it is declared. The message lists every mistake with its place and its remedy.
 * @example `if (error instanceof ConstraintDeclarationError) console.table(error.problems);`
 */
export class ConstraintDeclarationError extends Error {
  /** The name of the class, for logs. */
  override readonly name = 'ConstraintDeclarationError';
  /** Each mistake that the message lists. */
  declare readonly problems: readonly DeclarationProblem[];

  constructor(problems: DeclarationProblem | readonly DeclarationProblem[]) {
    const distinct = new Map([problems].flat().map((entry) => [toLine(entry), entry]));
    const lines = [...distinct.keys()];
    super(
      lines.length === 1 ? lines[0] : [`${lines.length} mistakes in constraint declarations:`, ...lines].join('\n- '),
    );
    // Not enumerable, or an uncaught error would print every mistake twice.
    Object.defineProperty(this, 'problems', { value: [...distinct.values()] });
  }
}
brandClass(ConstraintDeclarationError, 'ConstraintDeclarationError');

function toLine({ location, problem, remedy, code }: DeclarationProblem): string {
  return `${location}: ${problem}. ${remedy}.${code === undefined ? '' : ` [${code}]`}`;
}
