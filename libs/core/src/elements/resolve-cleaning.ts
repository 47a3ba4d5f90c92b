import { type ConstraintData, dataOf, isConstraint } from '../constraints/constraint.js';
import type { Element, ElementNode, Use } from './element.js';
import type { Complain } from './uses.js';

type Cleaning = Pick<Element, 'cleaners' | 'inputKey' | 'mayBeUnconvertible'>;

/** What an element's uses, with compositions spelled out, ask of binding. */
export function resolveCleaning(
  uses: readonly Use[],
  nodes: readonly ElementNode[],
  isMember: boolean,
  complain: Complain,
): Cleaning {
  const branchesOf = (use: Use): readonly Element[] =>
    nodes.flatMap((node) => (node.kind === 'logic' && node.mode === 'all' && node.use === use ? node.branches : []));
  const cleaners = uses.flatMap((use) =>
    use.definition.role === 'clean' ? [use] : branchesOf(use).flatMap((part) => part.cleaners ?? []),
  );
  const inputKey = uses
    .flatMap((use) =>
      use.definition.role === 'from'
        ? [use.params.key as string]
        : branchesOf(use).flatMap((part) => part.inputKey ?? []),
    )
    .at(-1);
  if (isMember && inputKey !== undefined) complain('@From is on the members of a collection', 'Put it on a property');
  for (const node of nodes) {
    const isUnsure = node.kind === 'logic' && node.mode !== 'all';
    const inner = isUnsure ? node.branches : node.kind === 'container' && node.over === 'keys' ? [node.member] : [];
    const misplaced = inner.flatMap((element) => writtenCleaningOf(element))[0];
    if (misplaced && node.kind !== 'instances') {
      complain(`@${misplaced} would never run inside @${node.use?.definition.name}`, 'Put it on the property itself');
    }
  }
  if (cleaners.length === 0 && inputKey === undefined) return {};
  return { cleaners, inputKey, mayBeUnconvertible: cleaners.some(({ definition }) => definition.cleaning?.mayRefuse) };
}

/** The names of the cleaning decorators written on an element. One that comes with a composition may serve elsewhere. */
export function writtenCleaningOf({ uses }: Element): string[] {
  return uses.flatMap(cleaningNamesIn);
}

function cleaningNamesIn({ definition: { role, name }, params }: ConstraintData): string[] {
  if (role === 'clean' || role === 'from') return [name];
  const listed = role ? [params.constraints, Object.values(params.paths ?? {})].flat(3) : [];
  return listed.filter(isConstraint).map(dataOf).flatMap(cleaningNamesIn);
}
