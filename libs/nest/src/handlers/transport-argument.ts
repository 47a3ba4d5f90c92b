// Nest's interceptors never see a handler's arguments, so a handler is checked by its wrapper, like any method. To tell
// the wrapper that a transport is calling, each handler gets one more parameter, far behind its own. The length of the
// argument list is the signal, because no pipe can change that. Keys are spelt out so as to load no transport package.
import type { ExecutionContext, Type } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { type Class, nameOf, sharedKey } from '../../../core/src/internal.js';
import { transportsOf } from './transports.js';
import type { Method } from '../reflection/method-site.js';

export type Transport = 'http' | 'rpc' | 'ws' | 'graphql';

export const TRANSPORT_CALL_LENGTH = 24;

interface Parameter {
  readonly index: number;
  readonly pipes: readonly unknown[];
  readonly factory?: (data: unknown, context: ExecutionContext) => unknown;
  readonly addedForValidation?: true;
}

const INDEX = TRANSPORT_CALL_LENGTH - 1;
const PARAMETERS_KEY = '__routeArguments__';
const CUSTOM = 'validation__customRouteArgs__';
const [REQUEST, SOCKET, PAYLOAD, RPC_CONTEXT, GRPC_CALL] = [0, 0, 3, 6, 9];
const GRPC_TRANSPORT = 4;
const carried = sharedKey('ExecutionContext');

/** The transport that calls `method`, if any. HTTP is named only if it is the only one. */
export function transportOf(method: Method): Transport | undefined {
  return transportsOf(method).at(-1)?.contextType as Transport | undefined;
}

export function addTransportArgument(type: Class, name: string, method: Method, transport: Transport): void {
  const declared = Object.entries(parametersOf(type, name)).filter(([, parameter]) => !parameter.addedForValidation);
  const added = [
    ...(declared.length === 0 ? impliedParameters(transport, method) : []),
    // Over HTTP the request will do, and unlike a custom parameter it passes through no global pipe.
    transport === 'http' ? entry(REQUEST, INDEX) : entry(CUSTOM, INDEX, (_, context) => carrierOf(context)),
  ];
  Reflect.defineMetadata(PARAMETERS_KEY, Object.fromEntries([...declared, ...added]), type, name);
}

/** Takes the added argument off a transport's call, leaving `args` as Nest would have passed them without it. */
export type ContextTaker = (args: unknown[]) => ExecutionContext;

export function contextTakerFor(type: Class, name: string, method: Method): ContextTaker | undefined {
  const parameters = Object.values(parametersOf(type, name));
  const added = parameters.find(({ index, addedForValidation }) => index === INDEX && addedForValidation);
  const transport = transportOf(method);
  if (!added || !transport) return undefined;
  const length = Math.max(0, ...parameters.filter((parameter) => parameter !== added).map(({ index }) => index + 1));

  return (args) => {
    const last = args[INDEX];
    // Far cheaper than setting the length.
    while (args.length > length) args.pop();
    if (!added.factory) return new ExecutionContextHost([last, (last as { res?: unknown }).res], type as Type, method);
    const context = (last as Record<symbol, ExecutionContext> | undefined)?.[carried];
    if (!context) throw replacedByPipe(`${nameOf(type)}.${name}`);
    if (length === 0 && transport === 'graphql') args.push(...context.getArgs());
    return context;
  };
}

function parametersOf(type: Class, name: string): Record<string, Parameter> {
  return (Reflect.getMetadata(PARAMETERS_KEY, type, name) ?? {}) as Record<string, Parameter>;
}

/** What Nest passes to a handler that decorates no parameter, and stops passing once it has ours. */
function impliedParameters(transport: Transport, method: Method): [string, Parameter][] {
  if (transport === 'ws') {
    // Declared as `@Ack()`, it would stop Nest from acknowledging with the result.
    const acknowledge = entry(CUSTOM, 2, (_, context) => context.getArgs().find((arg) => typeof arg === 'function'));
    return [entry(SOCKET, 0), entry(PAYLOAD, 1), acknowledge];
  }
  if (transport !== 'rpc') return [];
  const isGrpc = Reflect.getMetadata('microservices:transport', method) === GRPC_TRANSPORT;
  return isGrpc ? [entry(PAYLOAD, 0), entry(RPC_CONTEXT, 1), entry(GRPC_CALL, 2)] : [entry(PAYLOAD, 0)];
}

function entry(kind: number | string, index: number, factory?: Parameter['factory']): [string, Parameter] {
  return [`${kind}:${index}`, { index, pipes: [], addedForValidation: true, ...(factory && { factory }) }];
}

/** A function, since pipes that copy or trim their input leave functions alone. */
function carrierOf(context: ExecutionContext): unknown {
  return Object.assign(() => undefined, { [carried]: context });
}

export function isCarrier(value: unknown): boolean {
  return typeof value === 'function' && carried in value;
}

function replacedByPipe(location: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({
    location,
    problem: 'a pipe replaced the argument that carries the execution context to validation',
    remedy: 'Make the pipe return functions unchanged, or bind it to the parameter',
  });
}
