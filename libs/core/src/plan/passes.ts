import type { SimpleGroup } from '../groups/group.js';
import { expand, type GroupRequest, type GroupSet, type Selection, union } from '../groups/selection.js';
import { always, type Block, blockOf } from './plan.js';

/**
 * Splits a request into passes. Sequences run first, so that each sees only its own failures. The groups that were
 * asked for directly run afterwards, however the sequences ended, without the constraints that have run already.
 */
export function planPasses(
  { active, done, sequences, leftOut }: GroupRequest,
  blockFor: (selection: Selection) => Block,
): Block {
  const kept = (groups: GroupSet): GroupSet => new Set([...groups].filter((group) => !leftOut?.has(group)));
  const pass = (selection: Selection): Block =>
    blockFor(leftOut ? { active: kept(selection.active), done: kept(selection.done) } : selection);
  const plan = (
    [steps, ...laterSequences]: readonly (readonly SimpleGroup[])[],
    ran: GroupSet,
    failed: readonly SimpleGroup[],
  ): Block | undefined => {
    if (!steps) return [...active].every((group) => ran.has(group)) ? undefined : pass({ active, done: ran });
    const [step, ...laterSteps] = steps;
    if (step === undefined || failed.includes(step)) return plan(laterSequences, ran, failed);
    const groups = expand([step]);
    const ranAfter = union(ran, groups);
    const first = pass({ active: groups, done: ran });
    const onPass = plan([laterSteps, ...laterSequences], ranAfter, failed);
    const onFail = plan(laterSequences, ranAfter, [...failed, step]);
    return onPass || onFail ? blockOf({ ...always, kind: 'branch', first, isProbe: false, onPass, onFail }) : first;
  };
  // A pass is planned even if it selects no constraint, since its cascades may convert its groups or be limited to
  // them.
  return sequences.length === 0 ? pass({ active, done }) : (plan(sequences, done, []) ?? blockOf());
}
