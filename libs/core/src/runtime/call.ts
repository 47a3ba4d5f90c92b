import type { ViolationList } from '../messages/violation.js';
import type { ValidatorReference } from '../elements/element.js';

/** What the host, such as a Nest application, supplies to validators. Nothing here is asked until it is needed. */
export interface Environment {
  /** The validator instance, or a promise of it. Asked for every value, so the host caches. */
  resolveValidator(reference: ValidatorReference): unknown;
  /** The value of `context.request`; throws where there is none to give. */
  request(): unknown;
  hasRequest(): boolean;
  /** The locale of the current request, if any. */
  locale(): string | undefined;
  /** What `Validator` throws in place of an error that came out of a check. */
  checkError?(error: unknown): unknown;
}

/** How one call runs. It is never changed, so one object can serve many calls. */
export interface CallSettings {
  readonly environment: Environment;
  readonly failFast: boolean | 'field';
  /** False makes a promise from a validator a `ConstraintDeclarationError`. */
  readonly canWait: boolean;
  /** Outranks the environment's locale. */
  readonly locale: string | undefined;
  /** Cancels the call: `context.signal` aborts, and the outcome rejects with the signal's reason. */
  readonly signal: AbortSignal | undefined;
  /** The value of `context.data`. */
  readonly data?: unknown;
}

export function stopsAtFirst({ failFast }: CallSettings): boolean {
  return failFast !== 'field' && Boolean(failFast);
}

/** The property is not enumerable, so the list still compares and prints as a plain array. */
export function markTruncated<List extends object>(list: List, isTruncated: boolean): List {
  return isTruncated ? Object.defineProperty(list, 'truncated', { value: true }) : list;
}

export interface Failure {
  readonly violations: ViolationList;
  /** There were more than `limits.maxViolations`. */
  readonly truncated: boolean;
}

/** The verdict of a run that has to wait. It serves one `then` or `await`, and saves the microtasks of a promise between. */
export interface PendingOutcome {
  then<A, B>(
    onVerdict: (failure: Failure | undefined) => A | PromiseLike<A>,
    onError: (error: unknown) => B | PromiseLike<B>,
  ): Promise<A | B>;
}

/** Undefined means valid. It is pending only if a validator really had to be waited for. */
export type Outcome = Failure | undefined | PendingOutcome;

export function isPending(outcome: Outcome): outcome is PendingOutcome {
  return outcome !== undefined && 'then' in outcome;
}
