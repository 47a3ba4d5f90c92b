import { hidden } from '../messages/display.js';
import type { Overlay } from '../elements/element.js';
import { inherits } from '../declarations/lineage.js';
import type { InstancesStep } from '../plan/plan.js';
import { type Class, classOf } from '../shared/class.js';
import { isContainer, rereadableMembers } from '../shared/containers.js';
import { isMap, isObject, isSet } from '../shared/value-types.js';
import { segmentOf } from '../interpreter/members.js';
import { reportDepth } from '../interpreter/objects.js';
import { keyedPathNode, newPathNode, type PathNode } from '../runtime/path-node.js';
import type { Run } from '../runtime/run.js';

interface SearchItem {
  readonly value: object;
  readonly pathNode: PathNode;
  readonly depth: number;
  /** The path rules that reach this far. */
  readonly covered: Overlay | undefined;
  readonly declared: Class | undefined;
  readonly sensitive: boolean;
  /** True for the searched value and its members. False once the search has followed a property. */
  readonly isOutermost: boolean;
}

/** `RulesFor`: walks the whole value, nearest first. A plain object counts as the class that it is declared to be. */
export function searchInstances(
  run: Run,
  step: InstancesStep,
  root: unknown,
  owner: unknown,
  start: PathNode,
  startDepth: number,
): void {
  const seen = new Set<object>();
  const items: SearchItem[] = [];
  const add = (value: unknown, item: Omit<SearchItem, 'value'>): void => {
    if (!isObject(value) || ArrayBuffer.isView(value)) return;
    // Path rules are finite, so only what lies beyond them can loop.
    if (!item.covered && seen.has(value)) return;
    if (!item.covered) seen.add(value);
    items.push({ value, ...item });
  };
  add(root, {
    pathNode: start,
    depth: startDepth,
    covered: step.covered,
    declared: step.declared,
    sensitive: step.sensitive,
    isOutermost: true,
  });

  for (const { value, pathNode, depth, covered, declared, sensitive, isOutermost } of items) {
    if (run.stopped) return;
    const members = membersOf(value, step.type);
    if (members) {
      const keys = isMap(value) ? [...value.keys()] : undefined;
      members.forEach((member, index) => {
        const at = keys
          ? keyedPathNode(pathNode, sensitive ? hidden : segmentOf(keys[index]), true, index)
          : newPathNode(pathNode, index, true);
        add(member, { pathNode: at, depth, covered: covered?.members, declared, sensitive, isOutermost });
      });
    } else if (isOutermost && !(value instanceof step.type) && isReadableOnce(value)) {
      run.fail(step.rule, value, pathNode, undefined);
    } else if (depth > run.runtime.limits.maxDepth) {
      reportDepth(run, step.depthRule, value, pathNode);
    } else {
      const type = classOf(value) ?? declared;
      if (type && !covered?.properties.size && inherits(type, step.type))
        run.execute(sensitive ? step.sensitiveBlock : step.block, value, owner, pathNode, depth);
      for (const [ordinal, [key, member]] of Object.entries(value).entries()) {
        if (!isObject(member)) continue;
        add(member, {
          pathNode:
            sensitive && !type ? keyedPathNode(pathNode, hidden, false, ordinal) : newPathNode(pathNode, key, false),
          depth: depth + 1,
          covered: covered?.properties.get(key) ?? covered?.members,
          declared: type && step.declaredAt(type, key),
          sensitive: sensitive || (type !== undefined && step.isSensitiveAt(type, key)),
          isOutermost: false,
        });
      }
    }
  }
}

/**
 * The members of a collection. Undefined for an iterable that keeps objects in its properties, since it is searched
 * like any other object.
 */
function membersOf(value: object, sought: Class): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  if (isSet(value) || isMap(value)) return [...value.values()];
  const hidesMembers = isContainer(value) && !(value instanceof sought) && !Object.values(value).some(isObject);
  return hidesMembers ? rereadableMembers(value) : undefined;
}

/** A generator or a stream, which cannot be searched without using it up. */
function isReadableOnce(value: object): boolean {
  return isContainer(value) && rereadableMembers(value) === undefined;
}
