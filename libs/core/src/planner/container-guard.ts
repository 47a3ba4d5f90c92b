import { inspectElements } from '../checks/inspection.js';
import type { Element } from '../elements/element.js';
import { elementsOf, innerElements } from '../elements/element-queries.js';
import { isIn } from '../groups/selection.js';
import { once } from '../shared/collections.js';
import { checkSteps, type ElementContext } from './check-steps.js';
import { blockOf, type Step, type TestStep } from '../plan/plan.js';

/**
 * Makes a step call no validators on a container's members if the container fails its own tests, wherever those are
 * declared. A list that is too long must not cost a query for each member.
 */
export function guardedByContainer(step: Step, element: Element, context: ElementContext): Step {
  // The tests run a second time for the guard, so one that is not inline is used only if there are validators to save.
  const isWorthIt = once(() => holdsValidators(element, context));
  const tests = testsOf(element, context).filter(({ inline, onlyOnNull }) => !onlyOnNull && (inline || isWorthIt()));
  return tests.length === 0
    ? step
    : { onNull: step.onNull, when: undefined, kind: 'guard', tests, block: blockOf(step) };
}

/**
 * The container's tests whose failure is sure to refuse the call. They may be in another block than the cascade, since
 * a redefined default sequence runs them apart.
 */
function testsOf({ nodes }: Element, context: ElementContext): TestStep[] {
  const { selects, cascades, selection } = context.scope;
  return nodes.flatMap((node) => {
    if (node.kind !== 'check' && (node.kind !== 'logic' || node.mode !== 'all' || node.use.when)) return [];
    const { use } = node;
    if (!selects(use) && !(cascades && isIn(use, selection.active) && !isIn(use, selection.done))) return [];
    if (node.kind === 'check') return checkSteps(use, context).flatMap(([step]) => (step.kind === 'test' ? step : []));
    return node.branches.flatMap((parts) =>
      testsOf(parts, { ...context, scope: { ...context.scope, selects: () => true } }),
    );
  });
}

function holdsValidators(element: Element, context: ElementContext): boolean {
  const holds = ({ nodes }: Element): boolean =>
    nodes.some((node) =>
      node.kind === 'check'
        ? !node.use.definition.builtIn || node.use.definition.runsUserCode
        : innerElements(node).some(holds),
    );
  const { models } = inspectElements(context.scope.planning.catalog, [element]);
  return [...element.nodes.flatMap(innerElements), ...models.flatMap(elementsOf)].some(holds);
}
