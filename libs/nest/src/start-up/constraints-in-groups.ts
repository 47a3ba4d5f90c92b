import {
  type Element,
  elementsOf,
  innerElements,
  type Inspection,
  matchesGroups,
  type MethodModel,
} from '../../../core/src/internal.js';
import type { ValidatedOptions } from '../reflection/validated-metadata.js';

/**
 * The names of the constraints that the groups of a method ask for, so that a DTO with an async check in one group can
 * serve a sync method in another. One that a conversion or a call brings in is still refused when the call meets it.
 */
export function constraintsInGroups(
  method: MethodModel,
  { models }: Inspection,
  groups: ValidatedOptions['groups'],
): Set<string> {
  const requested = Array.isArray(groups) ? groups : undefined;
  const namesIn = (element: Element): string[] =>
    element.nodes.flatMap((node) => {
      if (node.kind !== 'check') return innerElements(node).flatMap(namesIn);
      return matchesGroups(node.use, requested) ? [node.use.definition.name] : [];
    });
  const own = [...method.parameters.map(({ element }) => element), method.crossParameter, method.returns];
  return new Set([...own, ...models.flatMap(elementsOf)].flatMap(namesIn));
}
