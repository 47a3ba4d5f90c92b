import { throwError } from 'rxjs';
import { serverErrorMessage } from '../faults/fault-bodies.js';
import type { FaultTransport } from './transport.js';

interface NatsContext {
  getHeaders?(): { get?(name: string): unknown } | undefined;
}

/** TCP, Redis, NATS and the other message transports. */
export const messages: FaultTransport = {
  acceptLanguage(host) {
    const headers = host.switchToRpc().getContext<NatsContext | undefined>()?.getHeaders?.();
    // NATS header names are case-sensitive.
    return headers?.get?.('Accept-Language') || headers?.get?.('accept-language');
  },

  answer: (_host, fault) => throwError(() => (fault ? fault.body : serverErrorMessage())),
};
