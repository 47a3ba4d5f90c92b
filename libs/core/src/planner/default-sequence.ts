import { Default, type Group } from '../groups/group.js';
import { expand, type GroupSet, isIn, noGroups, union } from '../groups/selection.js';
import { defaultSteps } from '../model/default-sequence.js';
import type { Use } from '../elements/element.js';
import type { Class } from '../shared/class.js';
import { always, type Block, blockOf, isEmpty, type Step } from '../plan/plan.js';
import type { PlanScope } from './scope.js';

export function asksForDefault({ selection: { active, done } }: PlanScope): boolean {
  return active.has(Default) && !done.has(Default);
}

/**
 * A redefined default orders the constraints of the classes that it covers. Cascades, a subclass's own constraints and
 * groups that were asked for directly run however the sequence ends.
 */
export function sequencedBlock(
  type: Class,
  sequence: readonly Group[],
  covers: ReadonlySet<object>,
  scope: PlanScope,
  build: (scope: PlanScope) => Block,
): Block {
  const steps = defaultSteps(type, sequence);
  const { active, done } = scope.selection;
  const direct = new Set([...active].filter((group) => group !== Default));
  const everyStep = expand(steps);
  const isSequenced = (use: Use): boolean => covers.has(use.declaredBy) && isIn(use, everyStep);

  const part = (groups: GroupSet, ran: GroupSet): Block =>
    build({
      ...scope,
      selection: { active: groups, done: noGroups },
      cascades: false,
      selects: (use) => isSequenced(use) && isIn(use, groups) && !isIn(use, ran),
    });
  const from = (index: number, ran: GroupSet): Block | undefined => {
    const step = steps[index];
    if (step === undefined) return undefined;
    const groups = expand([step]);
    const ranAfter = union(ran, groups);
    const branch: Step = {
      ...always,
      kind: 'branch',
      first: part(groups, ran),
      isProbe: false,
      onPass: from(index + 1, ranAfter),
      onFail: part(direct, ranAfter),
    };
    return blockOf(branch);
  };

  const rest = build({ ...scope, selects: (use) => scope.selects(use) && !isSequenced(use) });
  if (isEmpty(part(everyStep, done))) return rest;
  // The sequence is a late block, so that users' code in it is skipped if a nested value is malformed.
  return { ...rest, late: [{ position: 0, gate: 'none', block: from(0, done) ?? blockOf() }, ...rest.late] };
}
