import { branchesByKind, inspectElements } from '../checks/inspection.js';
import type { Element, LogicNode } from '../elements/element.js';
import { cascadesOf, targetsOf } from '../elements/element-queries.js';
import { isDate, isObject, isSet } from '../shared/value-types.js';
import { type ElementSite, failingStep } from './check-steps.js';
import { logicStep } from './logic-step.js';
import { type Block, blockOf, type Step, unlessNull } from '../plan/plan.js';

/**
 * A recursive type is visited once per call, so it cannot be tried as one alternative among others. A declared union
 * that leads to one goes by the kind of the value instead. Undefined for any other logic.
 */
export function recursiveUnionStep(
  node: LogicNode,
  site: ElementSite,
  blockFor: (branch: Element) => Block,
): Step | undefined {
  const { catalog } = site.scope.planning;
  const kinds = branchesByKind(node);
  const reached = kinds ? [...inspectElements(catalog, node.branches).elements].flatMap(cascadesOf) : [];
  if (!kinds || !reached.flatMap(targetsOf).some((target) => target && catalog.isRecursive(target))) return undefined;

  const { others: branches } = kinds;
  const other = blockOf(
    branches.length > 0 ? logicStep({ ...node, branches }, site, blockFor) : failingStep(site.ruleOf(node.use)),
  );
  const [list, object] = [kinds.list, kinds.object].map((branch) => (branch ? blockFor(branch) : other));
  const isOther = (value: unknown): boolean =>
    !isObject(value) ||
    isDate(value) ||
    branches.some(
      ({ declared }) =>
        (declared?.type.kind === 'opaque' || declared?.type.kind === 'value') && value instanceof declared.type.class,
    );
  return {
    ...unlessNull,
    kind: 'choose',
    choose: (value) => (isOther(value) ? other : Array.isArray(value) || isSet(value) ? list : object),
  };
}
