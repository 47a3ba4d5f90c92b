import { hidden } from '../messages/display.js';
import type { Overlay } from '../elements/element.js';
import { inherits } from '../declarations/lineage.js';
import type { InstancesStep } from '../plan/plan.js';
import { type Class, classOf } from '../shared/class.js';
import { isMap, isObject, isSet } from '../shared/value-types.js';
import { segmentOf } from './members.js';
import { reportDepth } from './objects.js';
import { newPathNode, type PathNode } from '../runtime/path-node.js';
import type { Run } from '../runtime/run.js';

interface SearchItem {
  readonly value: object;
  readonly pathNode: PathNode;
  readonly depth: number;
  /** The path rules that reach this far. */
  readonly covered: Overlay | undefined;
  readonly declared: Class | undefined;
  readonly sensitive: boolean;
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
  });

  for (const { value, pathNode, depth, covered, declared, sensitive } of items) {
    if (run.stopped) return;
    if (Array.isArray(value) || isSet(value) || isMap(value)) {
      const entries = isMap(value) ? value.entries() : [...(value as Iterable<unknown>)].entries();
      for (const [key, member] of entries) {
        const at = newPathNode(pathNode, sensitive && isMap(value) ? hidden : segmentOf(key), true);
        add(member, { pathNode: at, depth, covered: covered?.members, declared, sensitive });
      }
    } else if (depth > run.runtime.limits.maxDepth) {
      reportDepth(run, step.depthRule, value, pathNode);
    } else {
      const type = classOf(value) ?? declared;
      if (type && !covered?.properties.size && inherits(type, step.type))
        run.execute(sensitive ? step.sensitiveBlock : step.block, value, owner, pathNode, depth);
      for (const [key, member] of Object.entries(value)) {
        if (!isObject(member)) continue;
        add(member, {
          pathNode: newPathNode(pathNode, sensitive && !type ? hidden : key, false),
          depth: depth + 1,
          covered: covered?.properties.get(key) ?? covered?.members,
          declared: type && step.declaredAt(type, key),
          sensitive: sensitive || (type !== undefined && step.isSensitiveAt(type, key)),
        });
      }
    }
  }
}
