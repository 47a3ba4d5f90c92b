import { isPlainObject } from '../../../core/src/internal.js';
import { VALIDATION_FAILED } from './fault-bodies.js';
import type { FaultErrors } from './fault-errors.js';

const LISTED_ERRORS = 20;

/**
 * Gives a body a `message` that lists the errors, for a library in this process that reads only an error's message. The
 * property is not enumerable, so the response does not change. A body keeps its own `message`, unless that is not a
 * string and the library `needsText`.
 */
export function withMessage(body: unknown, errors: () => FaultErrors, needsText: boolean): unknown {
  if (!isPlainObject(body) || typeof body.message === 'string' || ('message' in body && !needsText)) return body;
  const message = { value: messageOf(errors()), enumerable: false, writable: true, configurable: true };
  return Object.defineProperty({ ...body }, 'message', message);
}

/** Such as `Validation failed: qty: must be greater than 0, name: must not be blank`. */
function messageOf({ errors, truncated }: FaultErrors): string {
  const parts = errors.slice(0, LISTED_ERRORS).map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (truncated || errors.length > parts.length) parts.push('and more');
  return parts.length > 0 ? `${VALIDATION_FAILED}: ${parts.join(', ')}` : VALIDATION_FAILED;
}
