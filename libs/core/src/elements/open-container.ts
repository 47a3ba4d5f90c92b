import type { Declared } from '../declarations/declared-type.js';
import type { DeclaredParams } from './declared-uses.js';
import type { ContainerNode, ElementNode, Use } from './element.js';
import { newUses } from './uses.js';

/** A container whose member is still collecting constraints. */
export interface OpenContainer extends Pick<ContainerNode, 'use' | 'over' | 'covers'> {
  readonly kind: 'open';
  declared?: Declared;
  readonly uses: Use[];
}

/** Containers without a condition share one member, so that its type is checked first and once. */
export function addMemberUses(
  nodes: (ElementNode | OpenContainer)[],
  use: Use | undefined,
  uses: readonly Use[],
): void {
  const over = use?.definition.role === 'keys' ? 'keys' : 'values';
  const { declaredMember: declared, covers, valids = [] } = (use?.params ?? {}) as DeclaredParams;
  const isShared = (node: ElementNode | OpenContainer): node is OpenContainer =>
    node.kind === 'open' && node.over === over && !node.use?.when && !use?.when && !node.covers && !covers;
  const shared = nodes.find(isShared);
  if (!shared) return void nodes.push({ kind: 'open', use, over, covers, declared, uses: [...uses, ...valids] });
  shared.uses.push(...newUses(shared.uses, uses));
  shared.declared ??= declared;
}
