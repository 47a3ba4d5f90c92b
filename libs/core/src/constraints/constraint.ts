import type { Group, SimpleGroup } from '../groups/group.js';
import type { Message } from '../messages/violation.js';
import { sharedKey } from '../shared/global-state.js';
import type { Definition } from './definition.js';

export type Params = Readonly<Record<string, unknown>>;

/** What `when` receives unless its parameter is annotated: an object to read, or arguments to destructure. */
export type UnknownOwner = Readonly<Record<string | number, unknown>> & Iterable<unknown>;

/** The options that every constraint factory takes. */
export interface ConstraintOptions<Owner = UnknownOwner> {
  /**
   * A template such as `'must be at least {value}'`, or a function of the violation. By default the constraint's own
   * message.
   */
  readonly message?: Message;
  /** The groups that the constraint belongs to. By default `Default`. */
  readonly groups?: readonly Group[];
  /** Any value; it is handed to the violation. None by default. */
  readonly payload?: unknown;
  /**
   * The HTTP status of its violations, from 400 to 499. By default the one in its definition, or else the module's.
   * @example `@Exists({ status: 404 })`
   */
  readonly status?: number;
  /**
   * Receives the owning object, or the argument array. The constraint applies only if it returns true. By default it
   * always applies.
   */
  readonly when?: (owner: Owner) => boolean;
}

/** A decorator for a property, getter, parameter, class or method, and a value for `Each`, `Rules` and mappings. */
export interface Constraint {
  (target: object, member?: string | symbol, indexOrDescriptor?: number | PropertyDescriptor): void;
  /** The name of its factory, and the code of its violations. */
  readonly code: string;
  /** Its attributes, with their defaults filled in. */
  readonly params: Params;
  /** The groups that it names; empty if it names none. */
  readonly groups: readonly Group[];
  /** Its `payload` option. */
  readonly payload: unknown;
}

/** One constraint or several. */
export type Constraints = Constraint | readonly Constraint[];

/** Everything the library knows about one factory call. */
export interface ConstraintData {
  readonly definition: Definition;
  readonly params: Params;
  readonly message: Message | undefined;
  /** Empty means `Default`. */
  readonly groups: readonly SimpleGroup[];
  readonly payload: unknown;
  readonly status?: number;
  readonly when: ((owner: unknown) => boolean) | undefined;
}

export const constraintData = sharedKey('constraint');

export function isConstraint(value: unknown): value is Constraint {
  return typeof value === 'function' && constraintData in value;
}

export function dataOf(constraint: Constraint): ConstraintData {
  return (constraint as unknown as Record<symbol, ConstraintData>)[constraintData] as ConstraintData;
}
