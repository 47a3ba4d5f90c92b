import { defer, of, throwError } from 'rxjs';
import { serverErrorMessage } from '../fault-bodies/fault-bodies.js';
import { logInvalidEvent } from '../faults/fault-log.js';
import { patternsOf } from '../nest-internals/handler-metadata.js';
import { ParameterType } from '../nest-internals/parameters.js';
import { brokerOf } from './brokers.js';
import { isEvent } from './events.js';
import type { Transport } from './transport.js';

/** TCP, Redis, NATS and the other message transports. */
export const messages: Transport = {
  handlerKind: 'message',
  contextType: 'rpc',
  inputs: { [ParameterType.payload]: { isContent: true, read: (context) => context.getArgByIndex(0) } },
  payloadIndex: 0,
  formatOf: (context) => brokerOf(context)?.formatOf?.(context.getArgByIndex(0)) ?? 'json',

  /** The shape of `RequestContext` in @nestjs/microservices. */
  requestOf(execution) {
    const [data, context] = execution.getArgs();
    const [pattern] = patternsOf(execution.getHandler());
    return { pattern, data, context, getPattern: () => pattern, getData: () => data, getContext: () => context };
  },

  acceptLanguage: (host) => brokerOf(host)?.acceptLanguage?.(host.getArgByIndex<never>(1)),

  answer(host, fault) {
    const reject = brokerOf(host)?.rejectionOf?.(host.getArgByIndex<never>(1), fault !== undefined);
    const isDropped = fault && isEvent(host);
    if (isDropped) logInvalidEvent(reject ? 'Rejected' : 'Dropped', fault.report);
    // Kafka delivers an event again after an error, and also after a stream that ends with no value.
    const reply = isDropped ? of(undefined) : throwError(() => (fault ? fault.body : serverErrorMessage()));
    if (!reject) return reply;
    // Not before Nest subscribes, so that a user's filter or interceptor can settle the message in its own way.
    return defer(() => {
      reject();
      return reply;
    });
  },
};
