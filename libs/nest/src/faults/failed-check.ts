import { HttpException } from '@nestjs/common';
import { ConstraintDeclarationError, ValidationTimeoutError } from '../../../core/src/index.js';
import { BoundedCache, isObject, sharedState } from '../../../core/src/internal.js';
import { ConstraintViolationException, restate } from './constraint-violation.exception.js';
import { stateOf } from './exception-state.js';
import { logServerFault } from './fault-log.js';

// The errors that came out of checks. They are listed here and not marked, since they must reach their callers
// unchanged.
const failedChecks = sharedState('failed-checks', () => new WeakSet<object>());
// A thrown string has no identity, so the latest ones are known by their text.
const failedTexts = sharedState('failed-check-texts', () => new BoundedCache<unknown, true>(1000));

/** Notes an error that came out of a check, such as a validator's lost connection, and gives what to throw for it. */
export function noteFailedCheck(error: unknown): unknown {
  if (typeof error === 'string') failedTexts.set(error, true);
  else if (isObject(error) && !isMeantForClients(error)) failedChecks.add(error);
  return blameServer(error);
}

export function rethrowFromCheck(error: unknown): never {
  throw noteFailedCheck(error);
}

/**
 * Turns the violations of a call that a validator made into a server fault. The validator chose those arguments, not
 * the client.
 */
function blameServer(error: unknown): unknown {
  if (!(error instanceof ConstraintViolationException) || error.kind === 'object') return error;
  const { report, options, logged } = stateOf(error);
  if (!logged) logServerFault(report, error.stack);
  const blamed = restate(error, { ...report, origins: undefined }, { ...options, serviceViolations: 'server' });
  stateOf(blamed).logged = true;
  return blamed;
}

/** Whether a check could give no verdict. That is the server's fault, and nothing that a client should read. */
export function isFailedCheck(error: unknown): boolean {
  return (
    error instanceof ValidationTimeoutError ||
    error instanceof ConstraintDeclarationError ||
    failedChecks.has(error as object) ||
    failedTexts.has(error)
  );
}

/**
 * Whether an error was written for clients. `RpcException` and `WsException` are recognised by `getError`, to avoid
 * loading their packages.
 */
function isMeantForClients(error: object): boolean {
  const { getError, name } = error as { getError?: unknown; name?: unknown };
  return error instanceof HttpException || typeof getError === 'function' || name === 'GraphQLError';
}
