import { inspectElements } from '../checks/inspection.js';
import { ReachQuery } from '../checks/reach-query.js';
import type { ClassModel, Element } from '../elements/element.js';
import { cascadesOf, elementsOf, innerElements } from '../elements/element-queries.js';
import { canonicalGroup, Default, type SimpleGroup } from '../groups/group.js';
import type { GroupSet } from '../groups/selection.js';
import { isLimitedToGroups } from '../model/cascade.js';
import type { Catalog } from '../model/catalog.js';

export interface NamedGroups {
  readonly groups: GroupSet;
  /** Some cascade is limited to groups, so it matters which groups are validated in the same pass. */
  readonly limitsCascades: boolean;
}

const namedIn = (element: Element): SimpleGroup[] =>
  element.nodes.flatMap((node) => [
    ...(('use' in node && !node.use?.fromType && node.use?.groups) || []),
    ...(node.kind === 'cascade' ? node.conversions.keys() : []),
    ...innerElements(node).flatMap(namedIn),
  ]);

const namingGroups = new ReachQuery((model) => (elementsOf(model).flatMap(namedIn).length > 0 ? [true] : []));

/** The groups that make a difference to a model or to anything beneath it. */
export function groupsNamedIn(catalog: Catalog, model: ClassModel): NamedGroups {
  // The cached query comes first. Generated types name no groups, and there are too many to walk the graph for each.
  const beneath =
    namingGroups.from(catalog, [model]).length > 0 ? inspectElements(catalog, elementsOf(model)).models : [];
  const elements = [model, ...beneath].flatMap(elementsOf);
  return {
    groups: new Set([Default, ...elements.flatMap(namedIn).map(canonicalGroup)]),
    limitsCascades: elements.flatMap(cascadesOf).some(isLimitedToGroups),
  };
}
