import { OneOf } from '../constraints/built-in/choice.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { convert, isIn, noGroups, type Selection } from '../groups/selection.js';
import type { Catalog } from '../model/catalog.js';
import type { CascadeNode, Discriminator, Element, InstancesNode } from '../elements/element.js';
import { cascadesOf, innerElements } from '../elements/element-queries.js';
import { elementsOf, inspectElements } from '../checks/inspection.js';
import { emittedMetadata, inherits, levelsOf } from '../declarations/lineage.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import { useOf } from '../elements/uses.js';
import { type Class, classOf } from '../shared/class.js';
import { getOrCreate, once } from '../shared/collections.js';
import { isObject } from '../shared/value-types.js';
import { failingStep, type ElementSite } from './check-steps.js';
import { planPasses } from './passes.js';
import { type Block, blockOf, type ObjectPlan, type ObjectStep, type Step, unlessNull } from './plan.js';
import { engineRule, impliedNotNullUse, impliedTypeUse, ruleOf } from './rules.js';
import type { InheritedSettings } from './scope.js';
import { anyValue } from './wrong-type.js';

/** The step of one `@Valid` or `@Rules`, or undefined where its own groups keep it out. */
export function cascadeStep(node: CascadeNode, site: ElementSite): Step | undefined {
  const { use, discriminator, conversions } = node;
  const { scope } = site;
  const isLimited = use !== undefined && use.groups.length > 0;
  if (isLimited && !isIn(use, scope.selection.active)) return undefined;
  // A limited cascade may have been closed to the earlier passes, so nothing beneath it counts as done.
  const selection: Selection = isLimited ? { ...scope.selection, done: noGroups } : scope.selection;

  const block = planPasses(convert(selection, conversions), (converted) => {
    const settings: InheritedSettings = {
      selection: converted,
      partial: scope.partial === 'deep' ? 'deep' : node.partial,
      unknownProperties: node.unknownProperties ?? scope.unknownProperties,
      source: scope.source,
      sensitive: scope.sensitive,
    };
    const into = (type: Class | undefined): ObjectStep => objectStep(node, type, settings, site);
    return blockOf(discriminator ? discriminatorStep(discriminator, into, site) : into(node.type));
  });
  const [step] = block.steps;
  return step && { ...step, onNull: false, when: use?.when };
}

function objectStep(
  node: CascadeNode,
  type: Class | undefined,
  settings: InheritedSettings,
  site: ElementSite,
): ObjectStep {
  const { planning } = site.scope;
  const { catalog } = planning;
  const planOf = (met: Class | undefined): ObjectPlan =>
    planning.objectPlan(catalog.modelAt(node, met), settings, !!met && catalog.isRecursive(met));
  const rulesPlan = (met: Class | undefined): ObjectPlan => {
    const sensitive = settings.sensitive || [type, met].some((known) => known && reachesSecret(catalog, node, known));
    return planning.objectPlan(catalog.modelAt(node, type), { ...settings, sensitive }, false);
  };
  const declared = once(() => (node.classRules ? planOf(type) : rulesPlan(type)));

  const subclassPlan = (ownClass: Class): ObjectPlan => {
    if (!node.classRules) return rulesPlan(ownClass);
    if (type && !inherits(ownClass, type)) return declared();
    // No start-up check can have seen this class.
    const model = catalog.modelAt(node, ownClass);
    const problems = [...model.problems, ...inspectElements(catalog, elementsOf(model)).problems];
    if (problems.length > 0) throw new ConstraintDeclarationError(problems);
    return planOf(ownClass);
  };
  const plans = new WeakMap<Class, ObjectPlan>();
  return {
    ...unlessNull,
    kind: 'object',
    rule: site.ruleOf({ ...impliedTypeUse('object'), message: node.use?.message, payload: node.use?.payload }),
    depthRule: engineRule('MaxDepth', { maxDepth: planning.maxDepth }),
    type,
    prototype: type?.prototype as object | undefined,
    declared,
    planFor: (ownClass) => (ownClass ? getOrCreate(plans, ownClass, () => subclassPlan(ownClass)) : declared()),
  };
}

/** Whether path rules lead to a value that `type` calls sensitive, on a way that the cascade's own model does not show. */
function reachesSecret(catalog: Catalog, node: CascadeNode, type: Class): boolean {
  const { self, properties } = catalog.classModel(type);
  const hides = (key: string): boolean => {
    const element = properties.get(key)?.element;
    const isKnown = catalog.modelAt(node).properties.get(key)?.element.sensitive;
    return element !== undefined && !isKnown && inspectElements(catalog, [element]).holdsSensitive;
  };
  return self.sensitive || [...(node.overlay?.properties.keys() ?? [])].some(hides);
}

function discriminatorStep(
  { property, types }: Discriminator,
  into: (type: Class) => ObjectStep,
  site: ElementSite,
): Step {
  const variants = new Map([...types].map(([tag, type]) => [tag, blockOf(into(type))]));
  const byClass = new Map<unknown, Block | undefined>([...types].map(([tag, type]) => [type, variants.get(tag)]));
  const atTag = (step: Step): Block =>
    blockOf({
      ...unlessNull,
      kind: 'property',
      label: property,
      read: property,
      skipsUndefined: false,
      block: blockOf(step),
    });
  const oneOf = site.ruleOf(useOf(OneOf([...types.keys()]), Object.prototype));
  const unknownTag = atTag(failingStep({ ...oneOf, isWrongType: anyValue }));
  const missingTag = atTag(failingStep(site.ruleOf(impliedNotNullUse())));
  const notAnObject = blockOf(failingStep(site.ruleOf(impliedTypeUse('object'))));
  return {
    ...unlessNull,
    kind: 'choose',
    choose(value) {
      if (!isObject(value) || Array.isArray(value)) return notAnObject;
      const tag = (value as Record<string, unknown>)[property];
      // An instance needs no tag to tell its class, and class-transformer removes it.
      if (tag === undefined || tag === null) return byClass.get(classOf(value)) ?? missingTag;
      const isScalar = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
      return (isScalar ? variants.get(String(tag)) : undefined) ?? unknownTag;
    },
  };
}

export function instancesStep({ type, cascade, covered }: InstancesNode, element: Element, site: ElementSite): Step {
  const { catalog, maxDepth } = site.scope.planning;
  const declaredIn = (holder: Element | undefined): Class | undefined =>
    holder && cascadesOf(holder).find((other) => other.classRules)?.type;
  const blockAt = (at: ElementSite): Block => blockOf({ ...(cascadeStep(cascade, at) as Step), when: undefined });
  const sensitiveScope = { ...site.scope, sensitive: true };
  return {
    kind: 'instances',
    onNull: false,
    when: cascade.use?.when,
    type,
    covered,
    declared: declaredIn(element) ?? userClassOf(element.emitted),
    declaredAt: (owner, key) =>
      declaredIn(catalog.classModel(owner).properties.get(key)?.element) ??
      userClassOf(emittedMetadata(levelsOf(owner), 'design:type', key)),
    depthRule: engineRule('MaxDepth', { maxDepth }),
    block: blockAt(site),
    sensitive: site.scope.sensitive || hidesMembers(element),
    isSensitiveAt(owner, key) {
      const { self, properties } = catalog.classModel(owner);
      const held = properties.get(key)?.element;
      return self.sensitive || (held !== undefined && hidesMembers(held));
    },
    sensitiveBlock: blockAt({ ...site, scope: sensitiveScope, ruleOf: (use) => ruleOf(use, () => true) }),
  };
}

function hidesMembers({ sensitive, nodes }: Element): boolean {
  return sensitive || nodes.flatMap(innerElements).some(hidesMembers);
}
