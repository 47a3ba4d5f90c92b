import type { ContainerNode, Element, ElementNode } from './element.js';
import { cascades, cascadesOf } from './element-queries.js';
import { mergeOverlays, namesOf } from './overlay.js';

/**
 * An `Each` or `Rules` with a condition has a container of its own, beside the one that the other rules share. All of
 * them visit the same members, so each has to allow for what the others do.
 */
export function withSiblingsInMind(nodes: ElementNode[]): ElementNode[] {
  const siblings = nodes.filter((node): node is ContainerNode => node.kind === 'container' && node.over === 'values');
  if (siblings.length < 2) return nodes;
  const isConditionalRules = ({ use }: ContainerNode): boolean => use?.definition.role === 'rules';
  const overlays = siblings
    .filter(isConditionalRules)
    .flatMap(({ member }) => cascadesOf(member).map(({ overlay }) => overlay));
  const hasOtherCascade = siblings.some((node) => !isConditionalRules(node) && cascades(node.member));
  const mayBeUnconvertible = siblings.some(({ member }) => member.mayBeUnconvertible);

  /** The other cascade decides about unknown keys, and counts the properties of the conditional rules as known. */
  const adapted = (member: Element, isRules: boolean): Element => ({
    ...member,
    nodes: member.nodes.map((node) => {
      if (node.kind === 'container') return { ...node, member: adapted(node.member, isRules) };
      if (node.kind !== 'cascade') return node;
      if (isRules) return { ...node, unknownProperties: 'keep' };
      return { ...node, overlay: mergeOverlays(node.overlay, namesOf(overlays)) };
    }),
  });
  return nodes.map((node) => {
    if (node.kind !== 'container' || !siblings.includes(node)) return node;
    const member = hasOtherCascade ? adapted(node.member, isConditionalRules(node)) : node.member;
    // A member that one sibling failed to convert must not pass another's rules as the marker that stands in for it.
    const isJudged = member.nodes.length > 0;
    return { ...node, member: mayBeUnconvertible && isJudged ? { ...member, mayBeUnconvertible } : member };
  });
}
