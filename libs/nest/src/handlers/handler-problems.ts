import {
  bindingProblems,
  Catalog,
  type Class,
  constrainedStream,
  type DeclarationProblem,
  declaredTypeOf,
  type Element,
  type ElementNode,
  type Engine,
  getOrCreate,
  type MethodModel,
  missingCascade,
  missingCascades,
  userClassOf,
} from '../../../core/src/internal.js';
import { graphqlTypeOf } from '../nest-internals/handler-metadata.js';
import { parameterTypesOf } from '../reflection/method-description.js';
import type { ClientArgument } from './client-arguments.js';

const catalogsWithoutRuleSources = new WeakMap<Engine, Catalog>();

export function withoutRuleSources(engine: Engine): Catalog {
  const { options, catalog } = engine;
  if (options.ruleSources.length === 0) return catalog;
  return getOrCreate(catalogsWithoutRuleSources, engine, () => new Catalog({ ...options, ruleSources: [] }));
}

/**
 * Whether an argument's class has our constraints. Rule sources do not count, so that a handler whose DTOs have only
 * class-validator's decorators can be migrated later.
 */
export function takesConstrainedClass(
  engine: Engine,
  type: Class,
  methodName: string,
  clientArguments: readonly ClientArgument[],
): boolean {
  const catalog = withoutRuleSources(engine);
  const emitted = parameterTypesOf(type, methodName);
  return clientArguments.some(
    ({ index, hasSchema }) =>
      !hasSchema && constrainedClass(catalog, emitted?.[index], graphqlTypeOf(type, methodName, index)) !== undefined,
  );
}

/** The places where a client's input would pass unchecked although there are rules for it. */
export function handlerProblems(
  engine: Engine,
  method: MethodModel,
  clientArguments: readonly ClientArgument[],
): DeclarationProblem[] {
  const { catalog } = engine;
  return method.parameters.flatMap(({ index, element }) => {
    const argument = clientArguments.find((candidate) => candidate.index === index);
    if (!argument) return [];
    return [
      ...(argument.hasPipe || argument.hasSchema
        ? []
        : [...argumentProblems(catalog, method, argument, element), ...bindingProblems(engine, element)]),
      ...missingCascades(catalog, element),
    ];
  });
}

/**
 * Reports constraints on a stream parameter. They would check the stream object and not its messages, and most would
 * pass.
 */
export function streamProblems({ parameters }: MethodModel, streams: readonly ClientArgument[]): DeclarationProblem[] {
  return parameters
    .filter(({ index, element }) => element.nodes.length > 0 && streams.some((stream) => stream.index === index))
    .map(({ element }) => constrainedStream(element));
}

function argumentProblems(
  catalog: Catalog,
  { type, name }: MethodModel,
  { index, isContent }: ClientArgument,
  element: Element,
): DeclarationProblem[] {
  if (element.allowed || element.nodes.some(coversMembers)) return [];
  const isList = declaredTypeOf(element) === 'array' || element.emitted === Set;
  if (!isContent || !isList) return missingCascade(catalog, element, graphqlTypeOf(type, name, index));
  // Where we replace `ValidationPipe`, this is only a warning about unchecked members, since the pipe accepts such a
  // list.
  if (catalog.replacesPipe && element.uses.length === 0) return [];
  return [
    {
      code: 'missing-cascade',
      location: element.location(),
      problem: 'the client sends an array here, and no rule covers its elements',
      remedy: 'Add @Valid(() => Item) or @Each(...), or @Allow() to accept any elements',
    },
  ];
}

/** Whether a node may check the members of a list. A user's own check or a schema is assumed to. */
function coversMembers(node: ElementNode): boolean {
  if (node.kind !== 'check') return node.kind !== 'type';
  const { builtIn, runsUserCode, checksMembers } = node.use.definition;
  return !builtIn || runsUserCode === true || checksMembers === true;
}

function constrainedClass(catalog: Catalog, ...candidates: unknown[]): Class | undefined {
  return candidates.map(userClassOf).find((type) => type && catalog.hasRules(type));
}
