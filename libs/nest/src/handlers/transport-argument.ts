// Nest's interceptors never see a handler's arguments, so a handler is checked by its wrapper, like any method. To tell
// the wrapper that a transport is calling, each handler gets one more parameter, far behind its own. The length of the
// argument list is the signal, because no pipe can change that.
import type { ExecutionContext } from '@nestjs/common';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { type Class, nameOf } from '../../../core/src/internal.js';
import type { NestModule } from '../nest-internals/container.js';
import { decoratedParametersOf, ParameterType, setDecoratedParameters } from '../nest-internals/parameters.js';
import { carried, patchSharedPipes } from '../nest-internals/pipes.js';
import { httpContext } from '../nest-internals/requests.js';
import { type Method, methodsOf } from '../reflection/method-site.js';
import type { Transport } from '../transports/transport.js';
import { transportsOf } from '../transports/transports.js';

export const TRANSPORT_CALL_LENGTH = 24;

const INDEX = TRANSPORT_CALL_LENGTH - 1;

/** Over HTTP the request tells all, and unlike a custom parameter it passes through no global pipe. */
function transportWithCarrier(method: Method): Transport | undefined {
  return transportsOf(method).findLast(({ contextType }) => contextType !== 'http');
}

export function addTransportArgument(type: Class, name: string, method: Method): void {
  const declared = decoratedParametersOf(type, name).filter((parameter) => !parameter.addedForValidation);
  const transport = transportWithCarrier(method);
  // Nest stops passing these once the handler has a parameter of ours.
  const implied = declared.length === 0 ? (transport?.impliedParameters ?? []) : [];
  const last = transport ? { type: ParameterType.custom, factory: carrierOf } : { type: ParameterType.request };
  const added = [...implied.map((parameter, index) => ({ ...parameter, index })), { ...last, index: INDEX }];
  setDecoratedParameters(type, name, [
    ...declared,
    ...added.map((parameter) => ({ ...parameter, pipes: [], addedForValidation: true as const })),
  ]);
}

/** Nest would hand the carrier to the shared pipes too, and one that was written for the payload would refuse it. */
export function keepCarrierFromPipes(module: NestModule, type: Class): void {
  for (const { method } of methodsOf(type)) if (transportWithCarrier(method)) patchSharedPipes(module, type, method);
}

/** Takes the added argument off a transport's call, leaving `args` as Nest would have passed them without it. */
export type ContextTaker = (args: unknown[]) => ExecutionContext;

export function contextTakerFor(type: Class, name: string, method: Method): ContextTaker | undefined {
  const parameters = decoratedParametersOf(type, name);
  const added = parameters.find(({ index, addedForValidation }) => index === INDEX && addedForValidation);
  if (!added) return undefined;
  const length = Math.max(0, ...parameters.filter((parameter) => parameter !== added).map(({ index }) => index + 1));

  return (args) => {
    const last = args[INDEX];
    // Far cheaper than setting the length.
    while (args.length > length) args.pop();
    if (!added.factory) return httpContext([last, (last as { res?: unknown }).res], type, method);
    const context = (last as Record<symbol, ExecutionContext> | undefined)?.[carried];
    if (!context) throw replacedByPipe(`${nameOf(type)}.${name}`);
    if (length === 0 && context.getType<string>() === 'graphql') args.push(...context.getArgs());
    return context;
  };
}

/** A function, since pipes that copy or trim their input leave functions alone. */
function carrierOf(_data: unknown, context: ExecutionContext): unknown {
  return Object.assign(() => undefined, { [carried]: context });
}

function replacedByPipe(location: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({
    location,
    problem: 'a pipe replaced the argument that carries the execution context to validation',
    remedy: 'Make the pipe return functions unchanged, or put it on the parameter',
  });
}
