import { conditionOf } from '../model/cascade.js';
import type { Element, InstancesNode } from '../elements/element.js';
import { cascadesOf, innerElements } from '../elements/element-queries.js';
import { emittedMetadata, levelsOf } from '../declarations/lineage.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import { type Class } from '../shared/class.js';
import { type ElementContext } from '../planner/check-steps.js';
import { type Block, blockOf, type Step } from '../plan/plan.js';
import { engineRule, impliedTypeUse, ruleOf } from '../plan/rules.js';
import { cascadeStep } from '../planner/cascade-step.js';
import { searchInstances } from './search-instances.js';

export function instancesStep(
  { type, cascade, covered }: InstancesNode,
  element: Element,
  context: ElementContext,
): Step {
  const { catalog, maxDepth } = context.scope.planning;
  const declaredIn = (holder: Element | undefined): Class | undefined =>
    holder && cascadesOf(holder).find((other) => other.classRules)?.type;
  const blockAt = (at: ElementContext): Block => blockOf({ ...(cascadeStep(cascade, at) as Step), when: undefined });
  const sensitiveScope = { ...context.scope, sensitive: true };
  return {
    kind: 'instances',
    search: searchInstances,
    rule: context.ruleOf(impliedTypeUse('collection')),
    onNull: false,
    when: conditionOf(cascade),
    type,
    covered,
    declared: declaredIn(element) ?? userClassOf(element.emitted),
    declaredAt: (owner, key) =>
      declaredIn(catalog.classModel(owner).properties.get(key)?.element) ??
      userClassOf(emittedMetadata(levelsOf(owner), 'design:type', key)),
    depthRule: engineRule('MaxDepth', { maxDepth }),
    block: blockAt(context),
    sensitive: context.scope.sensitive || hidesMembers(element),
    isSensitiveAt(owner, key) {
      const { self, properties } = catalog.classModel(owner);
      const held = properties.get(key)?.element;
      return self.sensitive || (held !== undefined && hidesMembers(held));
    },
    sensitiveBlock: blockAt({ ...context, scope: sensitiveScope, ruleOf: (use) => ruleOf(use, () => true) }),
  };
}

function hidesMembers({ sensitive, nodes }: Element): boolean {
  return sensitive || nodes.flatMap(innerElements).some(hidesMembers);
}
