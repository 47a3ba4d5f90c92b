import { Logger } from '@nestjs/common';
import { isThenable } from '../../../core/src/internal.js';
import { exceptionFor } from '../faults/exception-for.js';
import type { FailedCall } from '../faults/failed-call.js';
import type { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';

const logger = new Logger('ValidationModule');

/** Makes the exception of a failed call and tells `onViolation`, whose own failure must not take its place. */
export function reportFailure(
  call: Omit<FailedCall, 'options'>,
  options: ValidationModuleOptions,
): ConstraintViolationException {
  const exception = exceptionFor({ ...call, options });
  try {
    const result = options.onViolation?.(exception);
    if (isThenable(result)) result.then(undefined, logListenerError);
  } catch (error) {
    logListenerError(error);
  }
  return exception;
}

function logListenerError(error: unknown): void {
  logger.error('onViolation failed', error instanceof Error ? error.stack : String(error));
}
