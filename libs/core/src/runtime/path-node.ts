import type { PathSegment } from '../messages/violation.js';

/** A built-in constraint failed on this value or on one of its members. */
export const failed = 1;
/** This value, or something beneath it, has the wrong type or is missing though required. */
export const malformed = 2;
/** Something beneath this value is still queued. */
export const unfinished = 4;
/** This node is the root of a probe, so flags from beneath it are not passed further up. */
export const sealed = 8;

/**
 * The position of a value in the input. Steps pass `(parent, key)` around, and create a node only when they need one.
 */
export interface PathNode {
  readonly parent: PathNode | undefined;
  /** Undefined for the root, and for a probe, which adds nothing to the path. */
  readonly key: PathSegment | undefined;
  /** The key is an index, or a key of a Map or record. */
  readonly isMember: boolean;
  /** The index among its siblings. It is set where different keys may print the same, such as the keys of a Map. */
  readonly ordinal: number | undefined;
  flags: number;
}

export function newPathNode(parent: PathNode | undefined, key: PathSegment | undefined, isMember: boolean): PathNode {
  return { parent, key, isMember, ordinal: undefined, flags: 0 };
}

export function keyedPathNode(parent: PathNode, key: PathSegment, isMember: boolean, ordinal: number): PathNode {
  return { parent, key, isMember, ordinal, flags: 0 };
}

/** The ordinals along a path, as text. They distinguish nodes whose paths print the same. */
export function ordinalsOf(end: PathNode | undefined): string {
  let ordinals = '';
  for (let pathNode = end; pathNode; pathNode = pathNode.parent) {
    if (pathNode.ordinal !== undefined) ordinals += `${pathNode.ordinal},`;
  }
  return ordinals;
}

/** The node for `(parent, key)`. An undefined `key` means that `parent` is that node already. */
export function pathNodeAt(parent: PathNode | undefined, key: PathSegment | undefined): PathNode {
  return key === undefined && parent !== undefined ? parent : newPathNode(parent, key, typeof key === 'number');
}

/** Sets `flag` on a node and on all above it. */
export function markUpward(start: PathNode | undefined, flag: number): void {
  for (let pathNode = start; pathNode && !(pathNode.flags & flag); pathNode = pathNode.parent) {
    pathNode.flags |= flag;
    if (pathNode.flags & sealed) return;
  }
}

/** Sets `failed` on a node, and on each collection that holds it as a member. */
export function markFailed(start: PathNode | undefined): void {
  for (let pathNode = start; pathNode; pathNode = pathNode.isMember ? pathNode.parent : undefined) {
    pathNode.flags |= failed;
  }
}

/** Follows a path that a validator gave, such as `'lines[2].qty'`, down from a node. */
export function descend(
  start: PathNode,
  path: string | readonly PathSegment[],
  renames?: ReadonlyMap<PathSegment, string>,
): PathNode {
  const steps: [PathSegment, boolean][] =
    typeof path === 'string'
      ? [...path.matchAll(/\[([^[\]]*)\]|[^.[\]][^.[\]]*/g)].map(([name, member]) =>
          member === undefined ? [name, false] : [/^\d{1,15}$/.test(member) ? Number(member) : member, true],
        )
      : path.map((key) => (typeof key === 'number' ? [key, true] : [String(key), false]));
  const parameter = steps[0] && renames?.get(steps[0][0]);
  if (parameter !== undefined) steps[0] = [parameter, false];
  return steps.reduce((parent, [key, isMember]) => newPathNode(parent, key, isMember), start);
}
