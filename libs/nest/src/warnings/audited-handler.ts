import { type Catalog, type Class, type Element, type Engine, getOrCreate } from '../../../core/src/internal.js';
import type { ModuleHost } from '../application/module-host.js';
import { type ClientArgument, clientArgumentsOf } from '../handlers/client-arguments.js';
import { HandlerBindings } from '../handlers/handler-binding.js';
import type { Handler } from '../handlers/handler.js';
import { decoratedParametersOf } from '../nest-internals/parameters.js';
import type { MethodDescription } from '../reflection/method-description.js';
import type { FoundMethod } from '../reflection/method-site.js';
import type { Transport } from '../transports/transport.js';
import { transportsOf } from '../transports/transports.js';

/** A handler as start-up finds it. */
export interface AuditedHandler {
  readonly host: ModuleHost;
  readonly type: Class;
  readonly found: FoundMethod;
  readonly handler: Handler;
  readonly method: MethodDescription;
}

export interface HandlerArgument {
  readonly argument: ClientArgument;
  readonly element: Element;
  readonly transport: Transport;
}

const argumentsByHandler = new WeakMap<AuditedHandler, HandlerArgument[]>();

/** The arguments that hold a client's input, on each transport that calls the handler. */
export function argumentsOf(audited: AuditedHandler, engine: Engine): HandlerArgument[] {
  return getOrCreate(argumentsByHandler, audited, () => findArguments(audited, engine));
}

/** Whether the handler has no constraint, and none of its arguments is checked here. */
export function hasNothingToCheck(
  { type, found, handler }: Omit<AuditedHandler, 'host' | 'method'>,
  catalog: Catalog,
): boolean {
  const hasOneTransport = found.handlerKinds.length === 1;
  return hasOneTransport && handler.inputs.length === 0 && !catalog.constrainedMethods(type).includes(found.name);
}

function findArguments(audited: AuditedHandler, { catalog }: Engine): HandlerArgument[] {
  if (hasNothingToCheck(audited, catalog)) return [];
  const { type, found, handler, method } = audited;
  // Nest passes a payload also to a method that has no parameter for it.
  const isTaken = ({ index }: ClientArgument): boolean =>
    index < (method.parameterTypes ?? found.method).length ||
    decoratedParametersOf(type, found.name).some((at) => at.index === index);
  return transportsOf(found.method).flatMap((transport, at) => {
    const taken = clientArgumentsOf(type, found.name, transport).filter(isTaken);
    const inputs = at === 0 ? handler.inputs : new HandlerBindings(type, found.name, taken).inputsFor('json');
    const { parameters } = catalog.methodModel(type, found.name, inputs);
    return taken.flatMap((argument) => {
      const element = parameters.find(({ index }) => index === argument.index)?.element;
      return element ? [{ argument, element, transport }] : [];
    });
  });
}
