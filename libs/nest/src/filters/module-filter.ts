import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { isFailedCheck } from '../faults/failed-check.js';
import { logFailedCheck } from '../faults/fault-log.js';
import { CatchIf } from '../nest-internals/enhancers.js';
import { transportOf } from '../transports/transports.js';
import type { ConstraintViolationFilter } from './constraint-violation.filter.js';

export function isOurs(exception: unknown): boolean {
  return exception instanceof ConstraintViolationException || isFailedCheck(exception);
}

/**
 * What the module registers. Besides violations it answers failed checks, whose message Apollo would pass on, and whose
 * `statusCode`, if they have one, Nest would take for the answer's.
 */
@CatchIf(isOurs)
export class ModuleFilter implements ExceptionFilter {
  constructor(private readonly violations: ConstraintViolationFilter) {}

  catch(exception: unknown, host: ArgumentsHost): unknown {
    if (exception instanceof ConstraintViolationException) return this.violations.catch(exception, host);
    const transport = transportOf(host);
    if (!transport) throw exception;
    logFailedCheck(exception);
    return transport.answer(host, undefined, exception);
  }
}
