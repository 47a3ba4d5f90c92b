import type { ArgumentsHost, ExecutionContext } from '@nestjs/common';
import { canonicalLanguageTag } from '../faults/accept-language.js';
import { logUnexpected } from '../faults/fault-log.js';
import type { FaultOptions } from '../faults/fault-options.js';
import { handlerKindsOf } from '../nest-internals/handler-metadata.js';
import { golevelup } from './golevelup.js';
import { graphql, graphqlReference } from './graphql.js';
import { grpc, grpcStream } from './grpc.js';
import { http } from './http.js';
import { messages } from './messages.js';
import type { Transport } from './transport.js';
import { websocket } from './websocket.js';

/** Of those that share a context type, the ones with `isCall` come first. */
const transports: readonly Transport[] = [
  http,
  grpc,
  grpcStream,
  messages,
  websocket,
  graphql,
  graphqlReference,
  golevelup,
];

/** The transports that can call a method: usually none or one. */
export function transportsOf(method: object): Transport[] {
  return handlerKindsOf(method).flatMap((kind) =>
    transports.filter((transport) => transport.handlerKind === kind && (transport.handles?.(method) ?? true)),
  );
}

export { isHandlerMethod as isHandler } from '../nest-internals/handler-metadata.js';

/** The transport of a running call. */
export function transportOf(host: ArgumentsHost): Transport | undefined {
  const type = host.getType<string>();
  return transports.find((transport) => transport.contextType === type && (transport.isCall?.(host) ?? true));
}

/** The languages that a call wants, as an Accept-Language header. The one that `resolveLocale` gives comes first. */
export function acceptLanguageOf(host: ArgumentsHost, options: FaultOptions): string | undefined {
  const transport = transportOf(host);
  const header = transport?.acceptLanguage(host);
  const wanted = [transport && resolvedLocale(transport, host, options), header].filter(
    (part) => typeof part === 'string',
  );
  return wanted.length > 0 ? wanted.join() : undefined;
}

/**
 * Calls the user's `resolveLocale`. An error is only logged: the function often reads bad input, and the client must
 * still get its fault.
 */
function resolvedLocale(transport: Transport, host: ArgumentsHost, options: FaultOptions): string | undefined {
  try {
    const locale: unknown = options.resolveLocale?.(transport.requestOf(host as ExecutionContext));
    return typeof locale === 'string' ? canonicalLanguageTag(locale) : undefined;
  } catch (error) {
    logUnexpected('The "resolveLocale" function failed', error);
    return undefined;
  }
}
