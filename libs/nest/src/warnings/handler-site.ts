import {
  type Class,
  type Element,
  emittedMetadata,
  levelsOf,
  type Engine,
  getOrCreate,
  nameOf,
} from '../../../core/src/internal.js';
import type { ModuleHost } from '../application/module-host.js';
import { type ClientArgument, clientArgumentsOf } from '../handlers/client-arguments.js';
import { HandlerBindings } from '../handlers/handler-binding.js';
import type { Handler } from '../handlers/handler.js';
import { decoratedParametersOf } from '../nest-internals/parameters.js';
import type { FoundMethod } from '../reflection/method-site.js';
import type { ValidatedOptions } from '../reflection/validated-metadata.js';
import type { Transport } from '../transports/transport.js';
import { transportsOf } from '../transports/transports.js';

/** A handler as start-up finds it. */
export interface HandlerSite {
  readonly host: ModuleHost;
  readonly type: Class;
  readonly found: FoundMethod;
  readonly handler: Handler;
  /** Undefined where it is not `@Validated`. */
  readonly validated: ValidatedOptions | undefined;
}

export interface HandlerArgument {
  readonly argument: ClientArgument;
  readonly element: Element;
  readonly transport: Transport;
}

export function locationOf({ type, found }: HandlerSite): string {
  return `${nameOf(type)}.${found.name}`;
}

export function bindsInput({ validated, host }: HandlerSite): boolean {
  return validated !== undefined && (validated.bind ?? host.options.bind) !== false;
}

const argumentsBySite = new WeakMap<HandlerSite, HandlerArgument[]>();

/** The arguments that hold a client's input, on each transport that calls the handler. */
export function argumentsOf(site: HandlerSite, engine: Engine): HandlerArgument[] {
  return getOrCreate(argumentsBySite, site, () => findArguments(site, engine));
}

function findArguments({ type, found, handler }: HandlerSite, { catalog }: Engine): HandlerArgument[] {
  const emitted = emittedMetadata(levelsOf(type), 'design:paramtypes', found.name) as readonly unknown[] | undefined;
  // Nest passes a payload also to a method that has no parameter for it.
  const isTaken = ({ index }: ClientArgument): boolean =>
    index < (emitted ?? found.method).length ||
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
