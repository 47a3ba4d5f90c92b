import type { ViolationList } from '../messages/violation.js';
import type { Element, LogicNode, ValidatorReference } from '../elements/element.js';

/** What the surroundings, such as a Nest application, supply to validators. Each member is called only when needed. */
export interface Environment {
  /** The validator instance, or a promise of it. It is called for every value, so an implementation should cache. */
  resolveValidator(reference: ValidatorReference): unknown;
  /** The value of `context.request`. It throws if there is no current request. */
  request(): unknown;
  hasRequest(): boolean;
  /** The locale of the current request, if any. */
  locale(): string | undefined;
  /** What `Validator` throws in place of an error that came out of a check. */
  checkError?(error: unknown): unknown;
}

/** The settings of a call. They are never changed, so one object can serve many calls. */
export interface CallSettings {
  readonly environment: Environment;
  readonly failFast: boolean | 'field';
  /** If false, a validator that returns a promise causes a `ConstraintDeclarationError`. */
  readonly canWait: boolean;
  /** Takes precedence over the environment's locale. */
  readonly locale: string | undefined;
  /** Cancels the call: `context.signal` aborts, and the outcome rejects with the signal's reason. */
  readonly signal: AbortSignal | undefined;
  /** The value of `context.data`. */
  readonly data?: unknown;
  /** For a caller that strips a copy of the value afterwards. The run fills it, so such settings serve one call. */
  readonly unionVerdicts?: UnionVerdicts;
}

/** For each union that strips, the alternatives that each object has passed. */
export type UnionVerdicts = Map<LogicNode, Map<object, Set<Element>>>;

export function stopsAtFirst({ failFast }: CallSettings): boolean {
  return failFast !== 'field' && Boolean(failFast);
}

/**
 * Sets `truncated` on a list. The property is not enumerable, so the list still compares and prints as a plain array.
 */
export function markTruncated<List extends object>(list: List, isTruncated: boolean): List {
  return isTruncated ? Object.defineProperty(list, 'truncated', { value: true }) : list;
}

export interface Failure {
  readonly violations: ViolationList;
  /** There were more than `limits.maxViolations`. */
  readonly truncated: boolean;
}

/**
 * The verdict of a run that waits for async validators. It supports only one `then` or `await`. It is not a real
 * promise, because that would add microtasks to every async call.
 */
export interface PendingOutcome {
  then<A, B>(
    onVerdict: (failure: Failure | undefined) => A | PromiseLike<A>,
    onError: (error: unknown) => B | PromiseLike<B>,
  ): Promise<A | B>;
}

/** The result of a check. Undefined means valid. It is pending only if a validator returned a promise. */
export type Outcome = Failure | undefined | PendingOutcome;

export function isPending(outcome: Outcome): outcome is PendingOutcome {
  return outcome !== undefined && 'then' in outcome;
}
