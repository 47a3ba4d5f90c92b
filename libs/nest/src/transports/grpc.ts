import type { ArgumentsHost } from '@nestjs/common';
import { throwError } from 'rxjs';
import { INTERNAL_ERROR } from '../fault-bodies/fault-bodies.js';
import { ParameterType } from '../nest-internals/parameters.js';
import { toGrpcStatus } from './grpc-status.js';
import { messages } from './messages.js';
import type { Transport } from './transport.js';

interface Metadata {
  get(key: string): unknown[];
  set(key: string, value: Buffer): void;
  toHttp2Headers(): unknown;
}

const INTERNAL = 13;

/** The call's metadata, which only gRPC has. A `@GrpcStreamCall` handler gets the call alone. */
function grpcMetadataOf(host: ArgumentsHost): Metadata | undefined {
  const [first, second] = host.getArgs<[{ metadata?: Partial<Metadata> }?, Partial<Metadata>?]>();
  return [second, first?.metadata].find(
    (metadata): metadata is Metadata => typeof metadata?.toHttp2Headers === 'function',
  );
}

export const grpc: Transport = {
  handlerKind: 'grpc',
  contextType: 'rpc',
  isCall: (host) => grpcMetadataOf(host) !== undefined,
  inputs: messages.inputs,
  payloadIndex: 0,
  formatOf: () => 'grpc',
  requestOf: messages.requestOf,
  acceptLanguage: (host) => grpcMetadataOf(host)?.get('accept-language').join(),

  answer(host, fault) {
    if (!fault) return throwError(() => ({ code: INTERNAL, message: INTERNAL_ERROR }));
    const { code, message, bytes } = toGrpcStatus(fault.errors(), fault.ownStatus);
    const metadata = new (grpcMetadataOf(host)?.constructor as new () => Metadata)();
    metadata.set('grpc-status-details-bin', bytes);
    return throwError(() => ({ code, message, metadata }));
  },
};

export const grpcStream: Transport = {
  ...grpc,
  handlerKind: 'grpc-stream',
  inputs: {},
  streams: { [ParameterType.payload]: {}, [ParameterType.grpcCall]: {} },
};
