import type { CascadeNode, Element, ElementNode, LogicNode } from '../../elements/element.js';
import { cascadesOf } from '../../elements/element-queries.js';
import { conditionOf, isFollowedIn, isLimitedToGroups } from '../../model/cascade.js';
import type { Passes } from '../../model/running-constraints.js';
import type { Condition } from '../plan.js';

/** A `@Valid`, or an `AnyOf` with one inside, and the conditions of all that encloses it. */
export interface GuardedCascade {
  readonly node: CascadeNode | LogicNode;
  readonly conditions: readonly Condition[];
}

export function isAnyOfCascades(node: ElementNode): node is LogicNode {
  return node.kind === 'logic' && node.mode === 'any' && node.branches.some((branch) => cascadesOf(branch).length > 0);
}

export function guardedCascadesOf({ nodes }: Element, outer: readonly Condition[] = []): GuardedCascade[] {
  return nodes.flatMap((node) => {
    const condition = node.kind !== 'instances' && conditionOf(node);
    const conditions = condition ? [...outer, condition] : outer;
    if (node.kind === 'cascade') return node.classRules ? [{ node, conditions }] : [];
    if (node.kind === 'container') return guardedCascadesOf(node.member, conditions);
    if (node.kind !== 'logic' || node.mode === 'not') return [];
    if (node.mode === 'all') return node.branches.flatMap((branch) => guardedCascadesOf(branch, conditions));
    return isAnyOfCascades(node) ? [{ node, conditions }] : [];
  });
}

/**
 * The element with only the cascades that apply, given the conditions that hold. There are several possibilities if the
 * groups are not known yet. If no cascade applies the value is still bound, with each cascade as a possibility.
 */
export function possibleElementsOf(
  element: Element,
  holding: readonly Condition[],
  passes: Passes | undefined,
): Element[] {
  const all = guardedCascadesOf(element);
  if (all.length < 2) return [element];
  const applying = all.filter(
    ({ node, conditions }) =>
      conditions.every((condition) => holding.includes(condition)) &&
      (passes?.some((groups) => isFollowedIn(node, groups)) ?? true),
  );
  const certain = applying.filter(({ node }) => passes || !isLimitedToGroups(node));
  const doubtful = applying.length > 0 ? applying.filter((cascade) => !certain.includes(cascade)) : all;
  const choices = [...(certain.length > 0 ? [certain] : []), ...doubtful.map((cascade) => [...certain, cascade])];
  return choices.map((kept) =>
    withoutNodes(element, new Set(all.flatMap((one) => (kept.includes(one) ? [] : one.node)))),
  );
}

export function withoutNodes(element: Element, dropped: ReadonlySet<ElementNode>): Element {
  const nodes = element.nodes.flatMap((node): ElementNode[] => {
    if (dropped.has(node)) return [];
    if (node.kind === 'container') return [{ ...node, member: withoutNodes(node.member, dropped) }];
    if (node.kind !== 'logic' || node.mode !== 'all') return [node];
    return [{ ...node, branches: node.branches.map((branch) => withoutNodes(branch, dropped)) }];
  });
  return { ...element, nodes };
}
