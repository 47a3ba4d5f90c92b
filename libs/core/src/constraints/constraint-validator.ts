import type { SimpleGroup } from '../groups/group.js';
import type { PathSegment } from '../messages/violation.js';
import type { Class } from '../shared/class.js';
import type { Params as UnknownParams } from './constraint.js';

/** A violation that a validator reports with its own message or path. */
export interface AddedViolation {
  /**
   * Relative to the validated value: `'end'`, `'lines[2].qty'` or `['lines', 2, 'qty']`. In a cross-parameter
   * constraint it starts with a parameter's name or position. By default the value itself.
   */
  readonly path?: string | readonly PathSegment[];
  /** The violation's code. By default the constraint's name. */
  readonly code?: string;
  /** The violation's HTTP status, from 400 to 499. By default the constraint's. */
  readonly status?: number;
  /** Attributes for the template and the violation, merged over the constraint's. */
  readonly params?: UnknownParams;
  /** The message as literal text, which is safe for users' input. */
  readonly message?: string;
  /** A message that is interpolated like a constraint's. Pass users' input in `params`, never here. */
  readonly template?: string;
}

/** What all validators of one call share. */
export interface CallContext<Params = UnknownParams> {
  /** The attributes of this use of the constraint. */
  readonly params: Readonly<Params>;
  /** The groups being validated. */
  readonly groups: readonly SimpleGroup[];
  /** The locale that the call asked for. */
  readonly locale: string;
  /** Aborts when the call times out, fails or is cancelled. */
  readonly signal: AbortSignal;
  /** The current request. Needs the module option `requestContext`. */
  readonly request: unknown;
  // The next three are always set. They are optional so that the contexts which tests built for 0.2 still compile.
  /** Whether `request` can be read. It cannot in a script, a cron job or a unit test. */
  readonly hasRequest?: boolean;
  /** The arguments of the method call, at any depth and for its result too. Empty under `validate`. They may not be valid. */
  readonly args?: readonly unknown[];
  /** The option `data` of a call to the `Validator`. */
  readonly data?: unknown;
  /** The time on the validator's clock. */
  now(): Date;
  /** Runs `load` once per key and call, and gives all validators of the call its result. Keys compare as in a Map. */
  memo<T>(key: unknown, load: () => T): T;
}

/** What a validator knows about the value's place and the call. */
export interface ConstraintContext<Params = UnknownParams> extends CallContext<Params> {
  /** The object that holds the value, or the argument array. Its other members may not be valid. */
  readonly owner: unknown;
  /** Where the value is, such as `order.items[1].qty`. */
  readonly path: string;
  /** Replaces the default violation, and makes the value invalid whatever the validator returns. */
  addViolation(violation: AddedViolation): void;
}

/** What `areValid` knows about its values and the call. */
export interface BatchContext<Params = UnknownParams> extends CallContext<Params> {
  /** The context of each value, in the order of the values. */
  readonly items: readonly ConstraintContext<Params>[];
}

/** Checks one value. It keeps no per-use state: `context.params` holds the attributes. */
export interface ConstraintValidator<T = unknown, Params = UnknownParams> {
  /**
   * Whether the value passes. It is called only once the built-ins of its element have passed. What it throws reaches
   * the caller.
   */
  isValid(value: T, context: ConstraintContext<Params>): boolean | Promise<boolean>;
}

/** Checks, in one batch, all the values that one use of a constraint applies to during a call. */
export interface BatchConstraintValidator<T = unknown, Params = UnknownParams> {
  /** Whether each value passes, in the order of the values. */
  areValid(values: T[], context: BatchContext<Params>): boolean[] | Promise<boolean[]>;
}

/** A class, an abstract class, or any injection token. */
export type ValidatorToken = Class | string | symbol;
