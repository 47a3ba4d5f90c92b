import { type ArgumentsHost, Catch, type ExceptionFilter, Inject, Optional } from '@nestjs/common';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { stateOf } from '../faults/exception-state.js';
import { FAULT_OPTIONS, type FaultOptions } from '../faults/fault-options.js';
import { clientFaultOf } from '../faults/fault.js';
import { acceptLanguageOf, transportOf } from '../transports/transports.js';

/**
 * Answers a `ConstraintViolationException` on every transport. The module registers it, unless told otherwise.
 * @example `app.useGlobalFilters(new ConstraintViolationFilter());`
 */
@Catch(ConstraintViolationException)
export class ConstraintViolationFilter implements ExceptionFilter<ConstraintViolationException> {
  // A property, so that a subclass is free to have its own constructor. Without it, the exception's own options apply.
  @Optional()
  @Inject(FAULT_OPTIONS)
  private readonly faultOptions?: FaultOptions;

  /** A subclass must return this result: on the message transports it is the reply. */
  catch(exception: ConstraintViolationException, host: ArgumentsHost): unknown {
    const transport = transportOf(host);
    if (!transport) throw exception;
    const options = this.faultOptions ?? stateOf(exception).options;
    return transport.answer(host, clientFaultOf(exception, acceptLanguageOf(host, options), options), exception);
  }
}
