// Works out which constraints a choice of groups runs on a valid value, which passes every step of every sequence. A
// test checks that plans run the same constraints.
import type { CascadeNode, ClassModel, Element, ElementNode, MethodModel, Use } from '../elements/element.js';
import { cascadeOf, elementsOf, innerElements, targetsOf } from '../elements/element-queries.js';
import { Default, type Group } from '../groups/group.js';
import {
  convert,
  expand,
  type GroupRequest,
  type GroupSet,
  groupsKey,
  isIn,
  noGroups,
  requestOf,
} from '../groups/selection.js';
import { addNew, getOrCreate } from '../shared/collections.js';
import { NestedWork } from '../shared/nested-work.js';
import { isFollowedIn } from './cascade.js';
import type { Catalog } from './catalog.js';
import { defaultSteps } from './default-sequence.js';

type Owner = Pick<ClassModel | MethodModel, 'type' | 'defaultSequence'>;

/** The sets of groups that each go over a value: those asked for directly, and each step of a sequence. */
export type Passes = readonly GroupSet[];

export function passesOf(groups: readonly Group[] | undefined): Passes {
  return split([requestOf(groups)]);
}

/** The passes that reach the object behind a cascade; none where its own groups keep it out. */
export function passesBeneath(cascade: CascadeNode, passes: Passes): Passes {
  const following = passes.filter((active) => isFollowedIn(cascade, active));
  return split(following.map((active) => convert({ active, done: noGroups }, cascade.conversions)));
}

export function passesKey(passes: Passes): string {
  return passes.map(groupsKey).join('|');
}

function split(requests: readonly GroupRequest[]): Passes {
  const all = requests.flatMap(({ active, sequences }) => [active, ...sequences.flat().map((step) => expand([step]))]);
  return [...new Map(all.filter(({ size }) => size > 0).map((groups) => [groupsKey(groups), groups])).values()];
}

/** Whether one of the owner's constraints runs. A default sequence that is chosen per object is unknown here. */
export function runsIn({ type = Object, defaultSequence }: Owner, use: Use, passes: Passes): boolean {
  const { steps, covers } = defaultSequence ?? {};
  const isRedefined = typeof steps === 'object' && covers?.has(use.declaredBy);
  const redefined = isRedefined ? expand(defaultSteps(type, steps)) : noGroups;
  return passes.some((active) => isIn(use, active) || (active.has(Default) && isIn(use, redefined)));
}

/** The checks that run on some of the owner's elements, and on all that they cascade into. */
export function checksThatRun(catalog: Catalog, owner: Owner, roots: readonly Element[], passes: Passes): Set<Use> {
  const nodes = nodesThatRun(catalog, owner, roots, passes, 'entered');
  return new Set(nodes.flatMap((node) => (node.kind === 'check' ? node.use : [])));
}

/**
 * `checksThatRun` for nodes of any kind. `'closed'` leaves out the nodes inside logic, which report nothing themselves.
 */
export function nodesThatRun(
  catalog: Catalog,
  owner: Owner,
  roots: readonly Element[],
  passes: Passes,
  logic: 'entered' | 'closed',
): ElementNode[] {
  const nodes = new Set<ElementNode>();
  const nested = new NestedWork();
  const visited = new Map<ClassModel, Set<string>>();

  const enter = (cascade: CascadeNode, outer: Passes): void => {
    const groups = passesBeneath(cascade, outer);
    if (groups.length === 0) return;
    for (const model of targetsOf(cascade).map((target) => catalog.modelAt(cascade, target))) {
      const keys = getOrCreate(visited, model, () => new Set());
      if (!addNew(keys, passesKey(groups))) continue;
      nested.run(() => {
        for (const element of elementsOf(model)) visit(model, element, groups);
      });
    }
  };
  const visit = (holder: Owner, element: Element, groups: Passes): void => {
    for (const node of element.nodes) {
      const isConstraint = node.kind === 'check' || node.kind === 'type' || node.kind === 'logic';
      if (isConstraint && !runsIn(holder, node.use, groups)) continue;
      if (node.kind === 'cascade' && !groups.some((active) => isFollowedIn(node, active))) continue;
      nodes.add(node);
      const cascade = cascadeOf(node);
      if (cascade) enter(cascade, groups);
      else if (node.kind !== 'logic' || logic === 'entered') {
        for (const inner of innerElements(node)) visit(holder, inner, groups);
      }
    }
  };
  for (const root of roots) visit(owner, root, passes);
  return [...nodes];
}
