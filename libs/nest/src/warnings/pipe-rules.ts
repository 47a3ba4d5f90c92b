import {
  asksToStrip,
  cascadesOf,
  type DeclarationWarning,
  type Element,
  elementsOf,
  type Engine,
  ReachQuery,
} from '../../../core/src/internal.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { sharedPipesOf, validationPipeSettings } from '../nest-internals/pipes.js';
import { argumentsOf, type AuditedHandler } from './audited-handler.js';

const MOVE_THE_PIPE = 'Put the pipe only on the handlers that need it, with @UsePipes; bind: false accepts it';

export function pipeTransforms(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  if (!validationPipesOf(audited, engine).some((pipe) => pipe.transforms)) return [];
  const affected = argumentsOf(audited, engine).filter(({ argument, element }) => {
    const isScalar = element.emitted === Number || element.emitted === Boolean;
    return (argument.isText && !argument.hasPipe && !argument.hasSchema && isScalar) || holdsPartial(engine, element);
  });
  if (affected.length === 0) return [];
  const share = pipeShareOf(audited.host);
  const isNew = affected.every(({ argument }) => share?.isOursByType(audited.type, audited.found.name, argument.index));
  const problem =
    'a ValidationPipe with transform: true converts the input before it can be bound, so partial objects keep their ' +
    'defaults, and numbers and booleans convert loosely';
  return [
    {
      code: 'pipe-transforms',
      ...(isNew && { since: '0.3' }),
      location: audited.method.location,
      problem,
      remedy: MOVE_THE_PIPE,
    },
  ];
}

export function pipeWhitelists(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  if (
    !validationPipesOf(audited, engine).some((pipe) => pipe.whitelists) ||
    !audited.handler.takesConstrainedClass(engine)
  )
    return [];
  const problem =
    'a ValidationPipe with whitelist: true removes or refuses every property that has no class-validator decorator, ' +
    'including those with our constraints';
  return [{ code: 'pipe-whitelists', location: audited.method.location, problem, remedy: MOVE_THE_PIPE }];
}

export function pipeKeepsUnknown(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  const isAffected =
    audited.method.binds &&
    argumentsOf(audited, engine).some(({ argument, element }) => argument.hasSchema && isStripped(engine, element));
  if (!isAffected) return [];
  return [
    {
      code: 'pipe-keeps-unknown',
      location: audited.method.location,
      problem:
        "an argument with a schema of its own is not bound, so unknownProperties: 'strip' removes nothing from it",
      remedy: "Drop the schema, or give the argument @Valid({ unknownProperties: 'reject' }) or 'keep'",
    },
  ];
}

function validationPipesOf(
  audited: AuditedHandler,
  engine: Engine,
): NonNullable<ReturnType<typeof validationPipeSettings>>[] {
  const {
    host: { module },
    type,
    found,
  } = audited;
  if (!module || !audited.method.binds || argumentsOf(audited, engine).length === 0) return [];
  return sharedPipesOf(module, type, found.method).flatMap((pipe) => validationPipeSettings(pipe) ?? []);
}

const isPartial = ({ partial }: { readonly partial?: unknown }): boolean => Boolean(partial);

const partialParts = new ReachQuery((model) =>
  [...elementsOf(model).flatMap(cascadesOf), ...model.properties.values()].filter(isPartial),
);

function holdsPartial({ catalog }: Engine, element: Element): boolean {
  return cascadesOf(element).some(isPartial) || partialParts.beneath(catalog, element).length > 0;
}

function isStripped({ catalog, options }: Engine, element: Element): boolean {
  const followsOption = cascadesOf(element).some(({ unknownProperties }) => unknownProperties === undefined);
  return (followsOption && options.unknownProperties.input === 'strip') || asksToStrip(catalog, element);
}
