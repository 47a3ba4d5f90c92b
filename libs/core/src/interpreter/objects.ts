import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { hidden } from '../messages/display.js';
import type { Rule } from '../messages/rule.js';
import type { PathSegment } from '../messages/violation.js';
import { recursionInLogicProblem } from '../checks/inspection.js';
import type { Block, ObjectPlan, ObjectStep, UnknownKeysStep } from '../plan/plan.js';
import { isApplicationKey } from '../model/provenance.js';
import { isUnconvertible, keyAsSent } from '../shared/unconvertible.js';
import { classOf } from '../shared/class.js';
import { isContainer, mayBeContainer } from '../shared/containers.js';
import { isDate, isMap, isObject, isSet } from '../shared/value-types.js';
import { malformed, markUpward, type PathNode, pathNodeAt, unfinished } from '../runtime/path-node.js';
import { formatPath } from '../runtime/path-text.js';
import type { Run } from '../runtime/run.js';

/** Cascades into one object: at once, or through the queue if its class can reach itself. */
export function enterObject(
  run: Run,
  step: ObjectStep,
  value: unknown,
  parent: PathNode | undefined,
  key: PathSegment | undefined,
  depth: number,
): void {
  const plan = isDirect(step, value) ? step.declared() : otherPlanOf(step, value);
  if (!plan) run.fail(step.rule, value, parent, key);
  else if (plan.recursive) enqueue(run, step, plan.block, value as object, pathNodeAt(parent, key), depth);
  else if (depth > run.runtime.limits.maxDepth) reportDepth(run, step.depthRule, value, pathNodeAt(parent, key));
  else run.runtime.executorOf(plan.block)(run, value, value, parent, key, depth + 1);
}

/**
 * Whether the value is a direct instance of the declared class, or a plain object that is not an iterator. The value
 * must not be null or undefined.
 */
export function isDirect(step: ObjectStep, value: unknown): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype) return prototype === step.prototype;
  const plain = value as Record<string | symbol, unknown>;
  return (
    plain[Symbol.iterator] === undefined &&
    plain[Symbol.asyncIterator] === undefined &&
    typeof plain.next !== 'function'
  );
}

/**
 * The plan for an object that is not `isDirect`. Undefined for containers and built-in objects, which would otherwise
 * pass as any class whose properties are all optional.
 */
function otherPlanOf(step: ObjectStep, object: unknown): ObjectPlan | undefined {
  if (!isObject(object)) return undefined;
  const { lastMet } = step;
  const prototype = Object.getPrototypeOf(object) as object;
  if (prototype === lastMet.prototype) return lastMet.plan;
  if (step.isAlias) return step.declared();
  if (Array.isArray(object) || isUnconvertible(object)) return undefined;
  const isDeclaredKind = step.type !== undefined && object instanceof step.type;
  if (!isDeclaredKind && !isItem(step, object)) return undefined;
  const ownClass = classOf(object);
  const plan = step.planFor(ownClass);
  // The plan is not cached for a possible container, since its properties and not its class decide how it is treated.
  if (ownClass && !isContainer(object) && !mayBeContainer(object)) Object.assign(lastMet, { prototype, plan });
  return plan;
}

function isItem(step: ObjectStep, object: object): boolean {
  if (isDate(object) || isMap(object) || isSet(object) || ArrayBuffer.isView(object) || object instanceof Promise) {
    return false;
  }
  // A container may happen to have a property of the declared class, such as `size`.
  if (isContainer(object)) return step.type === undefined && step.speaksOf(object);
  return !mayBeContainer(object) || step.speaksOf(object);
}

function enqueue(run: Run, step: ObjectStep, block: Block, object: object, pathNode: PathNode, depth: number): void {
  if (run.slot?.inProbe) throw new ConstraintDeclarationError(recursionInLogicProblem(formatPath(pathNode).path));
  const { deferred } = run;
  if (deferred.postponeInTrial) return deferred.postponeInTrial(block, object, object, pathNode, depth + 1);
  markUpward(pathNode, unfinished);
  if (deferred.visits.has(block, object, depth)) {
    deferred.skippedVisit = true;
  } else if (depth <= run.runtime.limits.maxDepth) {
    deferred.visits.add({ block, object, pathNode, depth, slot: run.reserve() });
  } else {
    // The depth is reported only after the walk, since a shorter path to the object may still be found.
    const slot = run.reserve();
    const report = (): unknown =>
      deferred.visits.has(block, object, depth) || reportDepth(run, step.depthRule, object, pathNode);
    deferred.followUp(() => run.fill(slot, report), 'first');
  }
}

/** Reports an object that lies too deep. A run reports only the first. */
export function reportDepth(run: Run, rule: Rule, value: unknown, pathNode: PathNode): void {
  const inProbe = run.slot?.inProbe ?? false;
  if (run.deferred.reportedDepth && !inProbe) return markUpward(pathNode, malformed);
  if (!inProbe) run.deferred.reportedDepth = true;
  run.fail(rule, value, pathNode, undefined);
}

export function rejectUnknownKeys(
  run: Run,
  step: UnknownKeysStep,
  object: object,
  parent: PathNode | undefined,
  key: PathSegment | undefined,
): void {
  for (const name of Object.keys(object)) {
    if (step.known.has(name) || isApplicationKey(object, name)) continue;
    if (step.spares?.(object)) return;
    // A key whose value is undefined does not count, since an instance has such a key for each unassigned field.
    const value: unknown = Reflect.get(object, name);
    if (
      value !== undefined &&
      run.fail(step.rule, true, pathNodeAt(parent, key), step.hidesKeys ? hidden : keyAsSent(name))
    )
      return;
  }
}
