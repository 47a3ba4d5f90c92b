import { displayValue, hidden } from '../messages/display.js';
import type { PathSegment } from '../messages/violation.js';
import type { MembersStep } from '../plan/plan.js';
import { isMap, isPlainObject, isSet, isTypedArray } from '../shared/value-types.js';
import { newPathNode, type PathNode } from '../runtime/path-node.js';
import type { Executor, Run } from '../runtime/run.js';

/** Runs `member` on each value or key of a collection. Members have the collection's owner, and add no depth. */
export function visitMembers(
  run: Run,
  step: MembersStep,
  member: Executor,
  collection: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
): void {
  const overValues = step.over === 'values';
  if (overValues && (Array.isArray(collection) || isTypedArray(collection))) {
    for (let index = 0; index < collection.length && !run.stopped; index++) {
      member(run, collection[index], owner, pathNode, index, depth);
    }
  } else if (overValues && isSet(collection)) {
    let index = 0;
    for (const value of collection) {
      if (run.stopped) return;
      member(run, value, owner, pathNode, index++, depth);
    }
  } else if (isMap(collection) || isPlainObject(collection)) {
    for (const [key, value] of isMap(collection) ? collection : Object.entries(collection)) {
      if (run.stopped) return;
      const at = newPathNode(pathNode, step.hidesKeys ? hidden : segmentOf(key), true);
      member(run, overValues ? value : key, owner, at, undefined, depth);
    }
  } else {
    run.fail(step.rule, collection, pathNode, undefined);
  }
}

export function segmentOf(key: unknown): PathSegment {
  return typeof key === 'string' || Number.isFinite(key) ? (key as PathSegment) : displayValue(key);
}
