import type { ArgumentsHost } from '@nestjs/common';
import {
  catchError,
  concatWith,
  defer,
  EMPTY,
  finalize,
  from,
  ignoreElements,
  isObservable,
  mergeMap,
  type Observable,
  of,
  throwError,
} from 'rxjs';
import { serverErrorMessage } from '../fault-bodies/fault-bodies.js';
import { withMessage } from '../fault-bodies/with-message.js';
import { logFailedFilter, logInvalidEvent } from '../faults/fault-log.js';
import type { ClientFault } from '../faults/fault.js';
import { asksForRedelivery } from '../nest-internals/hooks/filter-calls.js';
import { ParameterType } from '../nest-internals/parameters.js';
import { messageRequestOf } from '../nest-internals/requests.js';
import { afterFilter } from './after-filter.js';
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
  requestOf: messageRequestOf,
  acceptLanguage: (host) => brokerOf(host)?.acceptLanguage?.(host.getArgByIndex<never>(1)),

  answer,

  answerAfter(filter, host, fault, exception) {
    if (fault && isEvent(host)) return dropAfter(filter, host, fault, exception);
    const reject = (): void => fault && rejectionOf(host, fault)?.();
    const onResult = (reply: unknown): unknown => {
      if (isObservable(reply)) return reply.pipe(finalize(reject));
      reject();
      return reply;
    };
    return afterFilter(filter, exception, onResult, (error) => {
      if (error === exception) return answer(host, fault);
      reject();
      throw error;
    });
  },
};

function answer(host: ArgumentsHost, fault: ClientFault | undefined): Observable<unknown> {
  const reject = rejectionOf(host, fault);
  const isDropped = fault && isEvent(host);
  if (isDropped) logInvalidEvent(reject ? 'Rejected' : 'Dropped', fault.report);
  // Kafka delivers an event again after an error, and also after a stream that ends with no value.
  const reply = isDropped ? of(undefined) : throwError(() => errorOf(host, fault));
  if (!reject) return reply;
  // The message is rejected only when Nest subscribes, so that a user's filter or interceptor can settle it in its own
  // way first.
  return defer(() => {
    reject();
    return reply;
  });
}

function errorOf(host: ArgumentsHost, fault: ClientFault | undefined): unknown {
  if (!fault) return serverErrorMessage();
  return withMessage(fault.body, () => fault.errors(), brokerOf(host)?.sendsOnlyMessage ?? false);
}

/** An event has no reply, so we only wait until the filter and any stream that it gives have ended. */
function dropAfter(filter: () => unknown, host: ArgumentsHost, fault: ClientFault, exception: unknown): unknown {
  const onError = (error: unknown): unknown => {
    if (!asksForRedelivery(error)) logFailedFilter(error, exception);
    return throwError(() => error);
  };
  const isSettled = (): boolean | undefined => brokerOf(host)?.isSettled?.(host.getArgByIndex<never>(1));
  return from(Promise.resolve(afterFilter(filter, exception, (result) => result, onError))).pipe(
    mergeMap((result) => (isObservable(result) ? result : EMPTY)),
    ignoreElements(),
    catchError((error: unknown) => (asksForRedelivery(error) ? throwError(() => error) : EMPTY)),
    concatWith(defer(() => (isSettled() ? of(undefined) : answer(host, fault)))),
  );
}

function rejectionOf(host: ArgumentsHost, fault: ClientFault | undefined): (() => void) | undefined {
  return brokerOf(host)?.rejectionOf?.(host.getArgByIndex<never>(1), fault !== undefined);
}
