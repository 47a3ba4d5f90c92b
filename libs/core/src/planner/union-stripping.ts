import type { Element, LogicNode } from '../elements/element.js';
import { cascadesOf } from '../elements/element-queries.js';
import { type Block, blockOf, type NoteStep, type Step, unlessNull } from '../plan/plan.js';
import type { UnionVerdicts } from '../runtime/call.js';
import type { Run } from '../runtime/run.js';
import { getOrCreate } from '../shared/collections.js';
import { isObject } from '../shared/value-types.js';
import type { PlanScope } from './scope.js';
import { removeUncheckedKeys } from './unchecked-keys.js';
import { asksToStrip } from '../checks/unknown-properties.js';

// Under 'strip', a run notes which alternatives of a union pass. When the run ends, the keys of the others are removed.

const verdicts = Symbol('passedAlternatives');

/** Whether the logic is about bound input, and leads to an object whose unknown keys are stripped. */
export function stripsBeneath({ mode, branches }: LogicNode, scope: PlanScope): boolean {
  if (mode === 'not' || scope.provenance !== 'input' || !(scope.source ?? scope.isInLogicOfInput)) return false;
  return branches.some(
    (branch) =>
      cascadesOf(branch).length > 0 &&
      (scope.unknownProperties === 'strip' || asksToStrip(scope.planning.catalog, branch)),
  );
}

/** Notes that the value has passed one alternative. */
export function passedStep(node: LogicNode, branch: Element): Step {
  return noting((run, value) => getOrCreate(verdictsOf(run, node), value, () => new Set()).add(branch));
}

/** Runs the step of a union that strips. The outermost one in the input also has the keys removed afterwards. */
export function strippingStep(step: Step, node: LogicNode, element: Element, scope: PlanScope): Step {
  const begin = noting((run, value) => {
    // Earlier verdicts are forgotten, since an alternative that passed one step of a group sequence may fail the next.
    verdictsOf(run, node).delete(value);
    if (!scope.source) return;
    run.deferred.afterwards(() => removeUncheckedKeys(scope.planning.catalog, verdictsIn(run), element, scope, value));
  });
  const block: Block = blockOf(begin, { ...step, when: undefined });
  return { kind: 'choose', onNull: step.onNull, when: step.when, choose: () => block };
}

function noting(note: (run: Run, value: object) => unknown): NoteStep {
  return { ...unlessNull, kind: 'note', note: (run, _step, value) => void (isObject(value) && note(run, value)) };
}

function verdictsOf(run: Run, node: LogicNode): Map<object, Set<Element>> {
  return getOrCreate(verdictsIn(run), node, () => new Map());
}

function verdictsIn(run: Run): UnionVerdicts {
  return run.settings.unionVerdicts ?? run.deferred.store(verdicts);
}
