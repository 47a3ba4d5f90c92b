import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { stateOf } from '../faults/exception-state.js';
import { clientFaultOf } from '../faults/fault.js';
import { isEventHandler } from '../nest-internals/handler-metadata.js';
import type { FilterCall } from '../nest-internals/hooks/filter-calls.js';
import { noteEvent } from '../transports/events.js';
import { acceptLanguageOf, transportOf } from '../transports/transports.js';
import { isOurs } from './module-filter.js';

/** Runs around every exception filter, so that a general one of the user's leaves no message of a queue unsettled. */
export function aroundFilter({ exception, host, handler, caught, proceed }: FilterCall): unknown {
  if (!isOurs(exception)) return proceed();
  // An `@EventPattern` has no reply, even where a server calls it as it would for a request.
  if (handler && isEventHandler(handler)) noteEvent(host.getArgByIndex(1));
  const transport = transportOf(host);
  if (!transport?.answerAfter || !(exception instanceof ConstraintViolationException) || !caught.every(isGeneral))
    return proceed();
  const fault = clientFaultOf(exception, acceptLanguageOf(host, stateOf(exception).options));
  return transport.answerAfter(proceed, host, fault, exception);
}

/**
 * Whether a filter catches a wider class than our exception. A filter that names our exception was written for it, and
 * is left alone. The module's own filters name no class.
 */
function isGeneral(caught: unknown): boolean {
  return typeof caught === 'function' && !(caught.prototype instanceof ConstraintViolationException);
}
