import { serverErrorMessage } from '../faults/fault-bodies.js';
import type { FaultTransport, HasHeaders } from './transport.js';

interface SocketIoClient {
  readonly handshake?: HasHeaders;
  emit(event: string, data: unknown): unknown;
}

interface NativeWebSocket {
  readonly readyState: number;
  send(text: string): void;
}

const OPEN = 1;

export const websocket: FaultTransport = {
  acceptLanguage: (host) => host.switchToWs().getClient<SocketIoClient>().handshake?.headers?.['accept-language'],

  answer(host, fault) {
    const client = host.switchToWs().getClient<SocketIoClient | NativeWebSocket>();
    const data = fault ? fault.body : serverErrorMessage();
    // On a `ws` socket, `emit` would reach only the server's own listeners.
    if (!('readyState' in client)) client.emit('exception', data);
    else if (client.readyState === OPEN) client.send(JSON.stringify({ event: 'exception', data }));
  },
};
