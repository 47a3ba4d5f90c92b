import { Logger } from '@nestjs/common';
import {
  cascadesOf,
  type Class,
  type Element,
  elementsOf,
  type Engine,
  getOrCreate,
  inspectElements,
  nameOf,
} from '../../../core/src/internal.js';
import { handlerOf } from '../handlers/handler-of.js';
import type { Application } from '../application/application.js';
import { constructedClassOf, registrationsOf } from '../nest-internals/container.js';
import { isValidatedClass, validatedOptionsOf } from '../reflection/validated-metadata.js';
import { methodsOf } from '../reflection/method-site.js';
import { sharedPipesOf, validationPipeSettings } from '../nest-internals/pipes.js';
import { isHandler } from '../transports/transports.js';

const logger = new Logger('ValidationModule');

const LISTED_HANDLERS = 5;
const MOVE_THE_PIPE = 'Put the pipe only on the handlers that need it, with @UsePipes';

const TRANSFORMS =
  "A ValidationPipe with transform: true converts the input before it can be bound, so unknownProperties: 'strip' " +
  'removes nothing, partial objects keep their defaults, the text fields of a DTO stay strings, and numbers and ' +
  `booleans convert loosely. ${MOVE_THE_PIPE}`;
const WHITELISTS =
  'A ValidationPipe with whitelist: true removes or refuses every property that has no class-validator decorator, ' +
  `including those with our constraints. ${MOVE_THE_PIPE}`;
const KEEPS_UNKNOWN =
  "An argument with a pipe of its own is not bound, so unknownProperties: 'strip' removes nothing from it. " +
  "Drop the pipe, or give the argument @Valid({ unknownProperties: 'reject' }) or 'keep'";

const ERASED =
  'TypeScript has erased the type of the input, so nothing checks it. Import its class without `type`, use PartialOf ' +
  'for Partial<>, or add @Valid(() => TheClass); @Allow() accepts it unchecked';

/** Says where input gets less care than its handler seems to promise: through a pipe, or because its type is erased. */
export function warnOfHandlers({ modules, options, validator: { engine } }: Application): void {
  const handlersByWarning = new Map<string, Set<string>>();
  for (const module of modules.values()) {
    for (const type of registrationsOf(module).map(constructedClassOf)) {
      if (!type || !isValidatedClass(type)) continue;
      for (const { name, method } of methodsOf(type)) {
        const validated = isHandler(method) && validatedOptionsOf(type, name);
        if (typeof validated !== 'object' || (validated.bind ?? options.bind) === false) continue;
        for (const warning of warningsFor(engine, type, name, sharedPipesOf(module, type, method))) {
          getOrCreate(handlersByWarning, warning, () => new Set()).add(`${nameOf(type)}.${name}`);
        }
      }
    }
  }
  for (const [warning, handlers] of handlersByWarning) {
    const rest = handlers.size > LISTED_HANDLERS ? ` and ${handlers.size - LISTED_HANDLERS} more` : '';
    logger.warn(`${[...handlers].slice(0, LISTED_HANDLERS).join(', ')}${rest}: ${warning}.`);
  }
}

function warningsFor(engine: Engine, type: Class, name: string, pipes: readonly unknown[]): string[] {
  const handler = handlerOf(type, name);
  if (!handler) return [];
  const { parameters } = engine.catalog.methodModel(type, name, handler.inputs);
  const readAs = (wanted: string): Element[] =>
    parameters
      .filter((parameter) => handler.inputs.some(({ index, source }) => index === parameter.index && source === wanted))
      .map(({ element }) => element);
  const settings = pipes.flatMap((pipe) => validationPipeSettings(pipe) ?? []);
  const takesDto = settings.length > 0 && handler.takesConstrainedClass(engine);
  const takesScalar = readAs('text').some(({ emitted }) => emitted === Number || emitted === Boolean);
  const isWhole = (index: number): boolean =>
    handler.origins.some(
      (origin) => origin.index === index && origin.name === undefined && origin.in !== 'header' && origin.in !== 'path',
    );
  const attached = [...readAs('typed'), ...readAs('text')];
  return [
    parameters.some(({ index, element }) => isWhole(index) && attached.includes(element) && isErased(element)) &&
      ERASED,
    (takesDto || takesScalar) && settings.some((pipe) => pipe.transforms) && TRANSFORMS,
    takesDto && settings.some((pipe) => pipe.whitelists) && WHITELISTS,
    readAs('unbound').some((element) => asksToStrip(engine, element)) && KEEPS_UNKNOWN,
  ].filter((warning) => warning !== false);
}

/** A class from `import type` is emitted as Function, or as Object like an interface. */
function isErased({ emitted, nodes, allowed }: Element): boolean {
  return (emitted === Object || emitted === Function) && nodes.length === 0 && !allowed;
}

function asksToStrip({ catalog, options }: Engine, element: Element): boolean {
  const inner = inspectElements(catalog, [element]).models.flatMap(elementsOf).flatMap(cascadesOf);
  return (
    cascadesOf(element).some((cascade) => (cascade.unknownProperties ?? options.unknownProperties) === 'strip') ||
    inner.some((cascade) => cascade.unknownProperties === 'strip')
  );
}
