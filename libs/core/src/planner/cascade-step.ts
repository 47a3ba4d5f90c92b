import { OneOf } from '../constraints/built-in/choice.js';
import { everyGroup } from '../groups/group.js';
import { convert, noGroups, type Selection } from '../groups/selection.js';
import type { Catalog } from '../model/catalog.js';
import {
  type Cascade,
  type CascadeTarget,
  conditionOf,
  followCascade,
  isFollowedIn,
  isLimitedToGroups,
  tagInputKeyOf,
  targetOfTag,
} from '../model/cascade.js';
import { isApplicationValue } from '../model/provenance.js';
import type { CascadeNode, Element } from '../elements/element.js';
import { cascadesOf, elementsOf, isTentative } from '../elements/element-queries.js';
import { reportOn } from '../checks/element-warnings.js';
import { inspectElements } from '../checks/inspection.js';
import { inherits } from '../declarations/lineage.js';
import { useOf } from '../elements/uses.js';
import { type Class, classOf } from '../shared/class.js';
import { getOrCreate, once } from '../shared/collections.js';
import { isObject, isPlainObject } from '../shared/value-types.js';
import { failingStep, type ElementContext } from './check-steps.js';
import { planPasses } from '../plan/passes.js';
import { type Block, blockOf, type ObjectPlan, type ObjectStep, type Step, unlessNull } from '../plan/plan.js';
import { engineRule, impliedNotNullUse, impliedTypeUse, reportedAs } from '../plan/rules.js';
import type { InheritedSettings, PlanScope } from './scope.js';
import { anyValue } from '../plan/wrong-type.js';

/** The step of one `@Valid` or `@Rules`, or undefined where its own groups keep it out. */
export function cascadeStep(node: CascadeNode, context: ElementContext): Step | undefined {
  const { scope } = context;
  const step = objectsStep(node, context);
  if (step && isTentative(node)) return tentativeStep(step, context);
  if (!step || !scope.isPiped) return step;
  const loaded: PlanScope = { ...scope, provenance: 'application', isPiped: false, unknownProperties: 'keep' };
  const asInput = blockOf({ ...step, when: undefined });
  const asLoaded = blockOf({ ...(objectsStep(node, { ...context, scope: loaded }) as Step), when: undefined });
  return {
    kind: 'choose',
    onNull: false,
    when: step.when,
    choose: (value) => (isApplicationValue(value) ? asLoaded : asInput),
  };
}

/** Only objects go through the visit queue, which would take equal numbers or strings for one value. */
function aliasStep(step: ObjectStep): Step {
  const entered = blockOf(step);
  return { ...unlessNull, kind: 'choose', choose: (value) => (isObject(value) ? entered : step.declared().block) };
}

/** Runs `step` on an instance of a class that has rules, and on each such item of a list. */
function tentativeStep(step: Step, { scope, ruleOf }: ElementContext): Step {
  const entered = blockOf({ ...step, when: undefined });
  const ofOne = (value: unknown): Block | undefined => {
    const type = isObject(value) ? classOf(value) : undefined;
    return type && scope.planning.catalog.hasRules(type) ? entered : undefined;
  };
  const items = blockOf({
    ...unlessNull,
    kind: 'members',
    over: 'values',
    covers: undefined,
    rule: ruleOf(impliedTypeUse('collection')),
    mayCall: true,
    readsOwner: false,
    hidesKeys: scope.sensitive,
    block: blockOf({ ...unlessNull, kind: 'choose', choose: ofOne }),
  });
  const choose = (value: unknown): Block | undefined => (Array.isArray(value) ? items : ofOne(value));
  return { kind: 'choose', onNull: false, when: step.when, choose };
}

function objectsStep(node: CascadeNode, context: ElementContext): Step | undefined {
  const { scope } = context;
  if (!isFollowedIn(node, scope.selection.active)) return undefined;
  // Beneath a cascade that is limited to groups nothing counts as done, since the earlier passes may not have followed
  // it.
  const selection: Selection = isLimitedToGroups(node) ? { ...scope.selection, done: noGroups } : scope.selection;
  const cascade = followCascade(scope.planning.catalog, node, scope);
  const { tagProperty, targets } = cascade;

  const block = planPasses(convert(selection, node.conversions), (converted) => {
    const { provenance, isPiped, source, isInLogicOfInput, sensitive } = scope;
    const settings: InheritedSettings = {
      ...cascade.settings,
      selection: converted,
      provenance,
      isPiped,
      source,
      isInLogicOfInput,
      sensitive,
    };
    const into = (target: CascadeTarget): ObjectStep => objectStep(node, target, settings, context);
    if (tagProperty !== undefined) return blockOf(variantStep(cascade, tagProperty, into, context));
    const step = into(targets[0]);
    return blockOf(step.isAlias ? aliasStep(step) : step);
  });
  const [step] = block.steps;
  return step && { ...step, onNull: false, when: conditionOf(node) };
}

/**
 * The step for a cascade that its groups or its condition turn off. The object was still bound, so its values must have
 * their declared types, and none may be a marker of a failed conversion.
 */
export function closedCascadeStep(node: CascadeNode, element: Element, context: ElementContext): Step | undefined {
  const { scope } = context;
  const isFollowed = isFollowedIn(node, scope.selection.active);
  const when = conditionOf(node);
  if (!node.use || (isFollowed && !when) || scope.selection.done.size > 0) return undefined;
  // There is no such step if the element has several cascades, since none of them alone describes the object.
  if (!node.classRules || cascadesOf(element).some((other) => other !== node && other.classRules)) return undefined;
  const mayHoldUnconvertible = (): boolean =>
    [...inspectElements(scope.planning.catalog, [element]).elements].some((inner) => inner.mayBeUnconvertible);
  if (!node.use.params.declaredType && !(scope.source && mayHoldUnconvertible())) return undefined;

  const use = { ...node.use, groups: [], when: when && isFollowed ? (owner: unknown) => !when(owner) : undefined };
  const selection: Selection = { active: new Set([everyGroup]), done: noGroups };
  return cascadeStep(
    { ...node, use, unknownProperties: 'keep' },
    { ...context, scope: { ...scope, selection, partial: 'deep' } },
  );
}

function objectStep(
  node: CascadeNode,
  target: CascadeTarget,
  settings: InheritedSettings,
  context: ElementContext,
): ObjectStep {
  const { type } = target;
  const { planning } = context.scope;
  const { catalog } = planning;
  const planOf = (met: Class | undefined): ObjectPlan =>
    planning.objectPlan(target.model(met), settings, target.isRecursive(met));
  const rulesPlan = (met: Class | undefined): ObjectPlan => {
    const sensitive = settings.sensitive || [type, met].some((known) => known && reachesSecret(catalog, node, known));
    return planning.objectPlan(target.model(), { ...settings, sensitive }, false);
  };
  const declared = once(() => (node.classRules ? planOf(type) : rulesPlan(type)));

  const subclassPlan = (ownClass: Class): ObjectPlan => {
    if (!node.classRules) return rulesPlan(ownClass);
    if (type && !inherits(ownClass, type)) return declared();
    // The subclass is inspected now, since no start-up check can have seen it.
    const model = target.model(ownClass);
    reportOn(planning, elementsOf(model), [model]);
    return planOf(ownClass);
  };
  const plans = new WeakMap<Class, ObjectPlan>();
  return {
    ...unlessNull,
    kind: 'object',
    rule: context.ruleOf(reportedAs(node.use, impliedTypeUse('object'))),
    depthRule: engineRule('MaxDepth', { maxDepth: planning.maxDepth }),
    type,
    prototype: type?.prototype as object | undefined,
    isAlias: node.structure?.aliasOf !== undefined,
    declared,
    lastMet: { prototype: undefined, plan: undefined },
    planFor: (ownClass) => (ownClass ? getOrCreate(plans, ownClass, () => subclassPlan(ownClass)) : declared()),
    speaksOf(object) {
      const ownClass = type || !node.classRules ? undefined : classOf(object);
      return (
        (!!ownClass && catalog.hasRules(ownClass)) || [...target.model().properties.keys()].some((key) => key in object)
      );
    },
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

function variantStep(
  cascade: Cascade,
  property: string,
  into: (target: CascadeTarget) => ObjectStep,
  context: ElementContext,
): Step {
  const variants = new Map<unknown, Block>(cascade.targets.map((target) => [target, blockOf(into(target))]));
  const byClass = new Map(
    cascade.targets.flatMap((target) => (target.type ? [[target.type, variants.get(target)]] : [])),
  );
  // The tag may still be under the client's key, since binding leaves an object with an unknown tag as it was sent.
  const inputKey = context.scope.source ? tagInputKeyOf(cascade) : property;
  const tagOf = (value: object): unknown =>
    (value as Record<string, unknown>)[inputKey === property || isPlainObject(value) ? inputKey : property];
  const atTag = (step: Step): Block =>
    blockOf({
      ...unlessNull,
      kind: 'property',
      label: inputKey,
      read: tagOf,
      skipsUndefined: false,
      block: blockOf(step),
    });
  const oneOf = context.ruleOf(useOf(OneOf([...cascade.byTag.keys()]), Object.prototype));
  const unknownTag = atTag(failingStep({ ...oneOf, isWrongType: anyValue }));
  const missingTag = atTag(failingStep(context.ruleOf(impliedNotNullUse())));
  const notAnObject = blockOf(failingStep(context.ruleOf(impliedTypeUse('object'))));
  return {
    ...unlessNull,
    kind: 'choose',
    choose(value) {
      if (!isObject(value) || Array.isArray(value)) return notAnObject;
      const tag = tagOf(value);
      // Without a tag, an instance goes by its class. class-transformer removes the tag from the instances that it
      // makes.
      if (tag === undefined || tag === null) return byClass.get(classOf(value) as Class) ?? missingTag;
      return variants.get(targetOfTag(cascade, tag)) ?? unknownTag;
    },
  };
}
