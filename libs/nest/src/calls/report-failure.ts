import { Logger } from '@nestjs/common';
import { isThenable } from '../../../core/src/internal.js';
import { type ConstraintViolationException, createException } from '../faults/constraint-violation.exception.js';
import { type FailureReport, isServerFault } from '../faults/failure-report.js';
import { logServerFault } from '../faults/fault-log.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { withClientFields } from '../faults/client-fields.js';

const logger = new Logger('ValidationModule');

/** Creates the exception of a failed call, and passes it to `onViolation`. An error in that listener is only logged. */
export function reportFailure(report: FailureReport, options: ValidationModuleOptions): ConstraintViolationException {
  const logged = !report.reportOnly && isServerFault(report, options.serviceViolations);
  const exception = createException({ report: withClientFields(report), options, logged });
  // A server fault is logged here and not in a filter, since some exceptions never reach a filter.
  if (logged) logServerFault(report, exception.stack);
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
