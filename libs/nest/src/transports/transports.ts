import type { ArgumentsHost } from '@nestjs/common';
import { handlerKindsOf } from '../nest-internals/handler-metadata.js';
import { golevelup } from './golevelup.js';
import { graphql } from './graphql.js';
import { grpc, grpcStream } from './grpc.js';
import { http } from './http.js';
import { messages } from './messages.js';
import type { Transport } from './transport.js';
import { websocket } from './websocket.js';

/** Of those that share a context type, the ones with `isCall` come first. */
const transports: readonly Transport[] = [http, grpc, grpcStream, messages, websocket, graphql, golevelup];

/** The transports that can call a method: usually none or one. */
export function transportsOf(method: object): Transport[] {
  return handlerKindsOf(method).flatMap((kind) => transports.filter(({ handlerKind }) => handlerKind === kind));
}

export { isHandlerMethod as isHandler } from '../nest-internals/handler-metadata.js';

/** The transport of a running call. */
export function transportOf(host: ArgumentsHost): Transport | undefined {
  const type = host.getType<string>();
  return transports.find((transport) => transport.contextType === type && (transport.isCall?.(host) ?? true));
}

export function acceptLanguageOf(host: ArgumentsHost): string | undefined {
  const header = transportOf(host)?.acceptLanguage(host);
  return typeof header === 'string' ? header : undefined;
}
