import type { PathSegment } from '../../messages/violation.js';
import { isThenable } from '../../shared/value-types.js';
import type { Constraint, ConstraintOptions, UnknownOwner } from '../constraint.js';
import type { ConstraintContext } from '../constraint-validator.js';
import { defineBuiltIn } from '../define-constraint.js';
import type { BuiltInDefinition } from '../definition.js';

/** The attributes of `Assert` and `AssertArgs`. */
export interface AssertOptions {
  /**
   * Where to report, relative to the value: `'end'`, `'lines[0].qty'` or `['lines', 0, 'qty']`. By default at the value
   * itself.
   */
  readonly path?: string | readonly PathSegment[];
}

type Verdict = boolean | Promise<boolean>;

interface AssertParams extends AssertOptions {
  readonly predicate: (...values: unknown[]) => Verdict;
}

const assertion = {
  leading: 'predicate',
  runsUserCode: true,
  checkParams: ({ predicate, path = '' }) => {
    if (typeof predicate !== 'function') return 'its first argument must be a function';
    return typeof path === 'string' || Array.isArray(path) ? undefined : 'path must be a string or an array';
  },
  isAsync: ({ predicate }) => Object.prototype.toString.call(predicate) === '[object AsyncFunction]',
  shownParams: () => ({}),
} satisfies Omit<BuiltInDefinition<AssertParams>, 'name'>;

/**
 * Requires a function of the value to return true. It is skipped when a member has the wrong type, or is missing though
 * required. It may be async wherever the caller can wait. A result that is not a boolean is a declaration error.
 * @example `@Assert((cart: Cart) => cart.total > 0, { path: 'total' }) class Cart { … }`
 */
export const Assert = defineBuiltIn<AssertParams, 'predicate'>({
  ...assertion,
  name: 'Assert',
  isValid: (value, context) => reportAtPath(context.params.predicate(value), context),
}) as <Value = unknown, Owner = UnknownOwner>(
  predicate: (value: Value) => Verdict,
  options?: AssertOptions & ConstraintOptions<Owner>,
) => Constraint;

/**
 * Requires a function of a method's arguments to return true. It is skipped when an argument has the wrong type, or is
 * missing though required.
 * @example `@AssertArgs((from: number, to: number) => from !== to) transfer(…)`
 */
export const AssertArgs = defineBuiltIn<AssertParams, 'predicate'>({
  ...assertion,
  name: 'AssertArgs',
  target: 'parameters',
  isValid: (args, context) => Array.isArray(args) && reportAtPath(context.params.predicate(...args), context),
}) as <Args extends unknown[], Owner = UnknownOwner>(
  predicate: (...args: Args) => Verdict,
  options?: AssertOptions & ConstraintOptions<Owner>,
) => Constraint;

/** Returns the predicate's result unchanged, so that the engine awaits a promise and refuses anything but a boolean. */
function reportAtPath(verdict: Verdict, context: ConstraintContext<AssertParams>): Verdict {
  const { path } = context.params;
  if (path === undefined) return verdict;
  if (isThenable(verdict)) return Promise.resolve(verdict).then((settled) => reportAtPath(settled, context));
  if (verdict === false) context.addViolation({ path });
  return verdict;
}
