import { DefaultValuePipe } from '@nestjs/common';
import type { Class } from '../../../core/src/internal.js';
import {
  type DecoratedParameter,
  decoratedParametersOf,
  isCustomParameter,
  ParameterType,
} from '../nest-internals/parameters.js';
import type { InputKind, Transport } from '../transports/transport.js';
import type { ArgumentOrigin } from './handler.js';

/** A parameter of a handler that holds something the client sent. */
export interface ClientArgument extends ArgumentOrigin {
  readonly headerPart: InputKind['headerPart'];
  readonly isText: boolean;
  readonly isContent: boolean;
  readonly isReference: boolean;
  readonly isPartial?: boolean;
  readonly read: InputKind['read'];
  readonly hasPipe: boolean;
  /** Set by a `DefaultValuePipe`, which does not know that an empty field is absent. */
  readonly defaultValue: (() => unknown) | undefined;
  /** Nest's `schema` option, which a pipe applies. */
  readonly hasSchema: boolean;
}

export function clientArgumentsOf(
  type: Class,
  methodName: string,
  transport: Transport,
  kinds = transport.inputs,
): ClientArgument[] {
  const parameters = decoratedParametersOf(type, methodName);
  const { payloadIndex } = transport;
  const isDecorated = parameters.some((parameter) => parameter.index === payloadIndex || !isCustomParameter(parameter));
  if (payloadIndex !== undefined && !isDecorated) parameters.push({ type: ParameterType.payload, index: payloadIndex });

  return parameters
    .flatMap((parameter) => {
      const kind = kinds[parameter.type];
      if (!kind) return [];
      return clientArgument(parameter, kind, {
        isPartial: transport.isPartial?.(type, methodName, parameter.index),
        clientNames: transport.namesOf?.(type, methodName, parameter.index),
      });
    })
    .sort((first, second) => first.index - second.index);
}

export function clientArgument(
  { index, data, pipes, schema }: Omit<DecoratedParameter, 'type'>,
  kind: InputKind,
  { isPartial, clientNames }: Pick<ClientArgument, 'isPartial' | 'clientNames'> = {},
): ClientArgument {
  const defaulting = pipes?.find((pipe) => pipe instanceof DefaultValuePipe);
  return {
    index,
    in: kind.in,
    headerPart: kind.headerPart,
    name: typeof data === 'string' && data !== '' ? data : undefined,
    isText: kind.isText ?? false,
    isContent: kind.isContent ?? false,
    isReference: kind.isReference ?? false,
    isPartial,
    clientNames,
    read: kind.read,
    defaultValue: defaulting && (() => defaulting.transform(undefined)),
    hasPipe: pipes?.some(Boolean) ?? false,
    hasSchema: schema !== undefined,
  };
}
