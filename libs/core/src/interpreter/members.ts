import { displayValue, hidden } from '../messages/display.js';
import type { PathSegment } from '../messages/violation.js';
import type { MembersStep } from '../plan/plan.js';
import { getOrCreate } from '../shared/collections.js';
import { isContainer, rereadableMembers } from '../shared/containers.js';
import { isMap, isObject, isPlainObject, isTypedArray } from '../shared/value-types.js';
import { keyedPathNode, markUpward, type PathNode, unfinished } from '../runtime/path-node.js';
import type { Executor, Run } from '../runtime/run.js';
import type { ViolationSlot } from '../runtime/violation-slot.js';

const visitedMembers = Symbol('visitedMembers');
const visitedCollections = Symbol('visitedCollections');

interface Members {
  readonly values: ArrayLike<unknown>;
  /** Undefined where members are known by their position. */
  readonly keys: readonly unknown[] | undefined;
}

/**
 * Runs `member` on each value or key of a collection, from the position `start`. Members have the collection's owner, and
 * add no depth.
 */
export function visitMembers(
  run: Run,
  step: MembersStep,
  member: Executor,
  collection: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
  start = 0,
): void {
  const members = isObject(collection) ? membersOf(collection, step.over) : undefined;
  if (!members) return void run.fail(step.rule, collection, pathNode, undefined);
  const { values, keys } = members;
  let next = start;

  /** Walks the remaining members. Returns false if the walk has to pause. */
  const walk = (): boolean => {
    for (let index = next; index < values.length && !run.stopped; index++) {
      if (step.covers?.((keys?.[index] as PathSegment | undefined) ?? index) === false) continue;
      const value = values[index];
      if (step.mayCall && run.mayPauseOrSkip) {
        next = index;
        if (run.deferred.tasks.isSaturated && !run.slot?.skipsValidators) return false;
        if (index === 0 && skipsRepeat(run, visitedCollections, step, collection, owner, pathNode)) break;
        if (skipsRepeat(run, visitedMembers, step, value, step.readsOwner ? owner : undefined, pathNode)) continue;
      }
      if (keys === undefined) {
        member(run, value, owner, pathNode, index, depth);
      } else {
        const at = keyedPathNode(pathNode, step.hidesKeys ? hidden : segmentOf(keys[index]), true, index);
        member(run, value, owner, at, undefined, depth);
      }
    }
    return true;
  };
  if (walk()) return;
  markUpward(pathNode, unfinished);
  walkLater(run, run.reserve(), walk);
}

function membersOf(collection: object, over: MembersStep['over']): Members | undefined {
  const keyed = (keys: unknown[], values: () => unknown[]): Members => ({
    values: over === 'keys' ? keys : values(),
    keys,
  });
  if (Array.isArray(collection) || isTypedArray(collection)) {
    return over === 'values' ? { values: collection, keys: undefined } : undefined;
  }
  if (isMap(collection)) return keyed([...collection.keys()], () => [...collection.values()]);
  if (isPlainObject(collection) && !isContainer(collection)) {
    const keys = Object.keys(collection);
    return keyed(keys, () => keys.map((key) => collection[key]));
  }
  const values = over === 'values' ? rereadableMembers(collection) : undefined;
  return values && { values, keys: undefined };
}

function walkLater(run: Run, slot: ViolationSlot, walk: () => boolean): void {
  run.deferred.pause(() => {
    slot.dropPassed();
    run.fill(slot, () => {
      if (walk()) return;
      slot.open++;
      walkLater(run, slot, walk);
    });
  });
}

/**
 * Whether to skip an object that this step has already checked. It applies only after the run has detected repeated
 * objects, and never in a probe, whose findings may be discarded.
 */
function skipsRepeat(
  run: Run,
  store: symbol,
  step: MembersStep,
  value: unknown,
  owner: unknown,
  pathNode: PathNode,
): boolean {
  const { deferred } = run;
  if (!deferred.sharesObjects || !isObject(value) || run.slot?.inProbe) return false;
  const owners = getOrCreate(deferred.store<MembersStep, Map<object, unknown>>(store), step, () => new Map());
  if (!owners.has(value) || owners.get(value) !== owner) {
    owners.set(value, owner);
    return false;
  }
  deferred.skippedVisit = true;
  markUpward(pathNode, unfinished);
  return true;
}

export function segmentOf(key: unknown): PathSegment {
  return typeof key === 'string' || Number.isFinite(key) ? (key as PathSegment) : displayValue(key);
}
