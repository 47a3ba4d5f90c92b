import { HttpException } from '@nestjs/common';
import { ConstraintDeclarationError, ValidationTimeoutError } from '../../../core/src/index.js';
import { isObject, sharedState } from '../../../core/src/internal.js';
import { ConstraintViolationException, restate } from './constraint-violation.exception.js';
import { stateOf } from './exception-state.js';
import { logServerFault } from './fault-log.js';

// Kept beside the errors, which have to reach their callers unchanged.
const failedChecks = sharedState('failed-checks', () => new WeakSet<object>());

/** Notes an error that came out of a check, such as a validator's lost connection, and throws it on. */
export function rethrowFromCheck(error: unknown): never {
  if (isObject(error) && !isMeantForClients(error)) failedChecks.add(error);
  throw blameServer(error);
}

/** A call that a validator made was refused. Its arguments were the validator's choice, and not the client's. */
export function blameServer(error: unknown): unknown {
  if (!(error instanceof ConstraintViolationException) || error.kind === 'object') return error;
  const { report, options, logged } = stateOf(error);
  if (!logged) logServerFault(report, error.stack);
  const blamed = restate(error, { ...report, origins: undefined }, { ...options, serviceViolations: 'server' });
  stateOf(blamed).logged = true;
  failedChecks.add(blamed);
  return blamed;
}

/** Whether a check could give no verdict. That is the server's fault, and nothing that a client should read. */
export function isFailedCheck(error: unknown): boolean {
  return (
    error instanceof ValidationTimeoutError ||
    error instanceof ConstraintDeclarationError ||
    failedChecks.has(error as object)
  );
}

/** `RpcException` and `WsException` are known by `getError`, so as to load no transport. */
function isMeantForClients(error: object): boolean {
  const { getError, name } = error as { getError?: unknown; name?: unknown };
  return error instanceof HttpException || typeof getError === 'function' || name === 'GraphQLError';
}
