import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { Block, BranchStep, ChooseStep, Gate, GuardStep, LateBlock } from '../plan/plan.js';
import { failed, malformed, newPathNode, type PathNode, sealed, unfinished } from '../runtime/path-node.js';
import { formatPath } from '../runtime/path-text.js';
import { abandon } from '../shared/promises.js';
import type { Run } from '../runtime/run.js';

/**
 * Evaluates a `when` condition. If it throws, the error is kept and the condition counts as false, because a condition
 * that fails on a malformed owner must not turn bad input into a crash.
 */
export function holds(run: Run, when: (owner: unknown) => boolean, owner: unknown): boolean {
  try {
    const answer = when(owner);
    abandon(answer);
    return Boolean(answer);
  } catch (error) {
    run.deferred.conditionError ??= { error };
    return false;
  }
}

export function choose(
  run: Run,
  step: ChooseStep,
  given: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
): void {
  const value = step.view ? step.view(given) : given;
  let block: Block | undefined;
  try {
    block = step.choose(value, owner, () => formatPath(pathNode).path);
  } catch (error) {
    if (!step.fallback || error instanceof ConstraintDeclarationError) throw error;
    run.deferred.conditionError ??= { error };
    block = step.fallback;
  }
  if (block) run.execute(block, value, owner, pathNode, depth);
}

export function branch(
  run: Run,
  step: BranchStep,
  value: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
): void {
  const outer = run.currentSlot();
  const slot = run.reserve(step.isProbe);
  run.fill(slot, () => run.execute(step.first, value, owner, step.isProbe ? probeAt(pathNode) : pathNode, depth));

  const proceed = (): void => {
    const isOpenQuestion = step.isProbe && slot.isUndecided && !slot.failed;
    const next = slot.failed ? step.onFail : step.onPass;
    if (next && !isOpenQuestion && !run.stopped) run.execute(next, value, owner, pathNode, depth);
  };
  if (slot.open > 0) {
    const rest = run.reserve();
    slot.onComplete = () => run.deferred.carryOn(() => run.fill(rest, proceed));
    return;
  }
  // The slot is dropped if it has nothing to report, so that memory does not grow with the number of valid values.
  if (!slot.failed || step.isProbe) outer.entries.pop();
  proceed();
}

/** Runs the block of a guard that has failed: built-ins still report, but users' validators are not asked. */
export function runWithoutValidators(
  run: Run,
  step: GuardStep,
  value: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
): void {
  // Creates the deferred work. Without it, generated code would call validators directly and ignore the slot.
  void run.deferred;
  const slot = run.reserve();
  slot.skipsValidators = true;
  run.fill(slot, () => run.execute(step.block, value, owner, pathNode, depth));
}

/** A node with the same path, for a probe. Flags that are set beneath it do not reach the nodes above. */
export function probeAt(pathNode: PathNode): PathNode {
  const probe = newPathNode(pathNode, undefined, false);
  probe.flags = sealed;
  return probe;
}

const closers: Readonly<Record<Gate, number>> = { none: 0, wellFormed: malformed, builtIns: malformed | failed };

/** The flags that keep a late block from running now: those that skip it, and the one that makes it wait. */
export function blockersOf({ gate }: LateBlock): number {
  return closers[gate] | unfinished;
}

/** Runs a late block, unless its gate rules that out. Its violations are listed before the last `distance` entries. */
export function runLate(
  run: Run,
  late: LateBlock,
  value: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
  distance: number,
): void {
  const start = run.size;
  const closer = closers[late.gate];
  if (pathNode.flags & unfinished) {
    const slot = run.reserve();
    const { deferred } = run;
    const work = (): void => {
      const mayHideMalformed = closer !== 0 && deferred.skippedVisit && run.sawMalformed;
      if (!(pathNode.flags & closer) && !mayHideMalformed) run.execute(late.block, value, owner, pathNode, depth);
    };
    deferred.followUp(() => run.fill(slot, work));
  } else if (!(pathNode.flags & closer)) {
    run.execute(late.block, value, owner, pathNode, depth);
  }
  if (distance > 0 && run.size > start) run.currentSlot().moveBack(start, distance);
}
