import { serverErrorMessage } from '../fault-bodies/fault-bodies.js';
import { ParameterType } from '../nest-internals/parameters.js';
import type { HasHeaders, Transport } from './transport.js';

interface SocketIoClient {
  readonly handshake?: HasHeaders;
  emit(event: string, data: unknown): unknown;
}

interface NativeWebSocket {
  readonly readyState: number;
  send(text: string): void;
}

const OPEN = 1;

export const websocket: Transport = {
  handlerKind: 'gateway',
  contextType: 'ws',
  inputs: { [ParameterType.payload]: { isContent: true, read: (context) => context.getArgByIndex(1) } },
  payloadIndex: 1,
  formatOf: () => 'json',
  requestOf: (context) => context.getArgByIndex(0),
  reusesRequest: true,
  acceptLanguage: (host) => host.switchToWs().getClient<SocketIoClient>().handshake?.headers?.['accept-language'],

  answer(host, fault) {
    const client = host.switchToWs().getClient<SocketIoClient | NativeWebSocket>();
    const data = fault ? fault.body : serverErrorMessage();
    // On a `ws` socket, `emit` would reach only the server's own listeners.
    if (!('readyState' in client)) client.emit('exception', data);
    else if (client.readyState === OPEN) client.send(JSON.stringify({ event: 'exception', data }));
  },
};
