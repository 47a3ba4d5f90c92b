import { STATUS_CODES } from 'node:http';
import type { Violation } from '../../../core/src/index.js';
import { detailsOf } from '../../../core/src/internal.js';
import type { FaultError, FaultErrors } from './fault-errors.js';

export const INTERNAL_ERROR = 'Internal server error';
export const VALIDATION_FAILED = 'Validation failed';

/**
 * The default body of a fault, as RFC 9457 describes it.
 * @example `const { errors } = exception.getResponse() as ValidationProblem;`
 */
export interface ValidationProblem {
  /** No type of its own: the status says what the problem is. */
  readonly type: 'about:blank';
  /** The name of the status, such as `Bad Request`. */
  readonly title: string;
  /** The HTTP status. */
  readonly status: number;
  /** A short summary for people. */
  readonly detail: string;
  /** One entry for each violation. */
  readonly errors: readonly FaultError[];
  /** There were more violations than are listed. */
  readonly truncated?: true;
}

export function problemBody(status: number, errors: FaultErrors): ValidationProblem {
  return { type: 'about:blank', title: titleOf(status), status, detail: VALIDATION_FAILED, ...errors };
}

/** What Nest's `ValidationPipe` answers. */
export function nestBody(
  status: number,
  { errors, ...truncation }: FaultErrors,
  violations: readonly Violation[],
): object {
  const message = errors.map(({ path, message }, index) => {
    const named = detailsOf(violations[index] as Violation)?.namedProperty;
    if (named === undefined) return path ? `${path} ${message}` : message;
    // A message of class-validator names its property, so only the owner's path goes first: `items.0.qty must be …`.
    const owner = path.replace(/\[[^\]]*\]$/, '').slice(0, -named.length);
    return owner.replace(/\[(\d+)\]/g, '.$1').replace(/^\./, '') + message;
  });
  return { message, error: titleOf(status), statusCode: status, ...truncation };
}

/** What Nest answers to any unknown error, so that a client cannot tell ours from another. */
export function serverErrorBody(): object {
  return { statusCode: 500, message: INTERNAL_ERROR };
}

/** What Nest answers to an unknown error on the message transports and WebSockets. */
export function serverErrorMessage(): object {
  return { status: 'error', message: INTERNAL_ERROR };
}

function titleOf(status: number): string {
  return STATUS_CODES[status] ?? 'Bad Request';
}
