import { canonical, Default, flatten, type Group, type SimpleGroup } from '../groups/group.js';
import { convert, expand, type GroupSet, noGroups, union } from '../groups/selection.js';
import type { Catalog } from '../model/catalog.js';
import { defaultSteps } from '../model/default-sequence.js';
import type { CascadeNode, ClassModel, Element, Use } from '../elements/element.js';
import { innerElements } from '../elements/element-queries.js';
import { elementsOf, inspectElements } from '../checks/inspection.js';

/** A valid value passes every step of a sequence, so to a schema a sequence is the set of its steps. */
export function groupSetOf(groups: readonly Group[] | undefined): GroupSet {
  return expand(flatten(groups?.length ? groups : [Default]));
}

export function groupsBeneath({ conversions }: CascadeNode, active: GroupSet): GroupSet {
  const converted = convert({ active, done: noGroups }, conversions);
  return union(converted.active, expand(converted.sequences.flat()));
}

/** The groups that decide of one of the model's own constraints. A sequence chosen per object is unknown here. */
export function groupsFor({ type, defaultSequence }: ClassModel, use: Use, active: GroupSet): GroupSet {
  const { steps, covers } = defaultSequence ?? {};
  const isRedefined = type && typeof steps === 'object' && active.has(Default) && covers?.has(use.declaredBy);
  return isRedefined ? union(active, expand(defaultSteps(type, steps))) : active;
}

/** The groups that make a difference to a model or to anything beneath it. */
export function groupsNamedIn(catalog: Catalog, model: ClassModel): GroupSet {
  const namedIn = (element: Element): SimpleGroup[] =>
    element.nodes.flatMap((node) => [
      ...(('use' in node && node.use?.groups) || []),
      ...(node.kind === 'cascade' ? node.conversions.keys() : []),
      ...innerElements(node).flatMap(namedIn),
    ]);
  const models = [model, ...inspectElements(catalog, elementsOf(model)).models];
  return new Set([Default, ...models.flatMap(elementsOf).flatMap(namedIn).map(canonical)]);
}
