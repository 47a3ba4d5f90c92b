import { type Catalog, cascades, type Class, userClassOf } from '../../../core/src/internal.js';
import { type ClientArgument, clientArgument } from './client-arguments.js';
import type { Endpoint } from '../nest-internals/hooks/handler-calls.js';
import { isCustomParameter } from '../nest-internals/parameters.js';
import { parameterTypesOf } from '../reflection/method-description.js';

/**
 * The inputs of a handler that a library calls through `ExternalContextCreator`. We do not know what the library's
 * decorators mean, so a parameter counts as input if its class has constraints.
 */
export function externalArgumentsOf(
  catalog: Catalog,
  type: Class,
  name: string,
  { parameters }: Endpoint,
): ClientArgument[] {
  const constrained = (parameterTypesOf(type, name) ?? []).flatMap((candidate, index) => {
    const held = userClassOf(candidate);
    return held && catalog.hasRules(held) ? [index] : [];
  });
  // A parameter with a declared type but no constraint is input too: the build records such a type only under a
  // decorator that it knows as input.
  const { parameters: modelled } = catalog.methodModel(type, name);
  const typed = (catalog.sources.options.projectTypes?.methodOf(type, name)?.parameters ?? []).flatMap(
    ({ type: { kind } }, index) => (kind === 'any' || modelled.some((other) => other.index === index) ? [] : index),
  );
  const cascading = modelled.filter(({ element, rest }) => !rest && cascades(element));
  const indexes = [...new Set([...constrained, ...typed, ...cascading.map(({ index }) => index)])].sort(
    (a, b) => a - b,
  );
  return indexes.flatMap((index) => {
    const parameter = parameters.find((candidate) => candidate.index === index);
    // Once a handler decorates any parameter, Nest passes nothing to the others.
    if (!parameter && parameters.length > 0) return [];
    return clientArgument(parameter ?? { index }, { isContent: !parameter || !isCustomParameter(parameter) });
  });
}
