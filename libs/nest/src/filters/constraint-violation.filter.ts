import { type ArgumentsHost, Catch, type ExceptionFilter, Inject, Optional } from '@nestjs/common';
import { of } from 'rxjs';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { isEvent } from './events.js';
import { stateOf } from '../faults/exception-state.js';
import { logDroppedEvent } from '../faults/fault-log.js';
import { FAULT_OPTIONS, type FaultOptions } from '../faults/fault-options.js';
import { clientFaultOf } from '../faults/fault.js';
import { graphql } from '../transports/graphql.js';
import { grpc, grpcMetadataOf } from '../transports/grpc.js';
import { http } from '../transports/http.js';
import { messages } from '../transports/messages.js';
import type { FaultTransport } from '../transports/transport.js';
import { websocket } from '../transports/websocket.js';

/**
 * Answers a `ConstraintViolationException` on every transport. The module registers it, unless told otherwise.
 * @example app.useGlobalFilters(new ConstraintViolationFilter());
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
    const language = transport.acceptLanguage(host);
    const fault = clientFaultOf(exception, typeof language === 'string' ? language : undefined, this.faultOptions);
    if (fault && transport === messages && isEvent(host)) {
      logDroppedEvent(stateOf(exception).report);
      // Kafka delivers again after an error, and also after a stream that ends with no value.
      return of(undefined);
    }
    return transport.answer(host, fault);
  }
}

export function transportOf(host: ArgumentsHost): FaultTransport | undefined {
  switch (host.getType<string>()) {
    case 'http':
      return http;
    case 'rpc':
      return grpcMetadataOf(host) ? grpc : messages;
    case 'ws':
      return websocket;
    case 'graphql':
      return graphql;
    default:
      return undefined;
  }
}
