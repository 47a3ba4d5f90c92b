import { adaptedOf } from '../../constraints/structure/valid.js';
import { inherits } from '../../declarations/lineage.js';
import type { CascadeNode, ClassModel, Element } from '../../elements/element.js';
import type { DeclarationProblem } from '../../errors/constraint-declaration.error.js';
import { type Cascade, type CascadeTarget, followCascade, tagInputKeyOf, targetOfTag } from '../../model/cascade.js';
import type { Catalog } from '../../model/catalog.js';
import { passesBeneath } from '../../model/running-constraints.js';
import { otherKeysOf, takesKey } from '../../model/structure-model.js';
import { type Class, classOf, nameOf } from '../../shared/class.js';
import { getOrCreate } from '../../shared/collections.js';
import { NestedWork } from '../../shared/nested-work.js';
import { isUnconvertible } from '../../shared/unconvertible.js';
import { isObject, isPlainObject } from '../../shared/value-types.js';
import { shapeOf } from '../class-shape.js';
import type { InputBinding, ObjectBinding, ValueBinding } from '../plan.js';
import { type BindingScope, scopeKey } from './scope.js';
import { mergeElements, typeTestOf } from './target-type.js';

/** One of the cascades into an object, with the target that the object's tag has chosen. */
interface TargetedCascade {
  readonly node: CascadeNode;
  readonly cascade: Cascade;
  readonly target: CascadeTarget | undefined;
}

type Properties = Map<string, { element: Element | undefined; partial: boolean }>;

const asItIs: InputBinding = {
  element: undefined,
  value: undefined,
  conditional: undefined,
  emptyTextIsAbsent: false,
  whenAbsent: undefined,
};

/** Plans the binding of objects, each kind once. */
export class ObjectPlanner {
  readonly problems: DeclarationProblem[] = [];
  private readonly objects = new Map<string, ObjectBinding>();
  private readonly unfinished = new Set<ObjectBinding>();
  private isAfterwards = false;
  private readonly nested = new NestedWork();

  constructor(
    private readonly catalog: Catalog,
    private readonly slot: (element: Element, scope: BindingScope, isPartial: boolean) => InputBinding,
  ) {}

  /** Runs planning that was put off until a value needed it. Any plan that it starts with may close a cycle. */
  afterwards<T>(plan: () => T): T {
    this.isAfterwards = true;
    return plan();
  }

  /** For an object that all these cascades lead to. */
  cascading(nodes: readonly CascadeNode[], scope: BindingScope): ValueBinding | undefined {
    const cascades = nodes.map((node) => {
      const cascade = followCascade(this.catalog, node, scope);
      return { node, cascade, target: cascade.tagProperty === undefined ? cascade.targets[0] : undefined };
    });
    return this.bindingFor(cascades, scope);
  }

  /** For an object of a declared class that no cascade leads to. */
  unchecked(type: Class, scope: BindingScope): ObjectBinding {
    const partial = scope.partial === 'deep' && 'deep';
    return this.object(type, () => [], { ...scope, partial, unknownProperties: 'keep' });
  }

  private bindingFor(cascades: readonly TargetedCascade[], outer: BindingScope): ValueBinding | undefined {
    const open = cascades.find(({ target }) => !target);
    if (open) return this.variants(open, cascades, outer);

    const byClass = cascades.filter(({ node }) => node.classRules);
    const leading = byClass.length > 0 ? byClass : cascades.slice(0, 1);
    // The narrowest class stands for those that it extends.
    const main = leading.reduce((best, other) => (extendsTarget(other.target?.type, best.target) ? other : best));
    const strips = leading.some(({ cascade }) => cascade.settings.unknownProperties === 'strip');
    const scope: BindingScope = {
      ...outer,
      ...(leading.find(({ cascade }) => cascade.settings.partial) ?? main).cascade.settings,
      unknownProperties: strips ? 'strip' : main.cascade.settings.unknownProperties,
      passes: outer.passes && passesBeneath(main.node, outer.passes),
    };
    const modelsOf = (met: Class | undefined): ClassModel[] =>
      cascades.flatMap(
        ({ node, target }) => target?.model(!node.classRules || extendsTarget(met, target) ? met : undefined) ?? [],
      );
    const type = main.target?.type;
    const isDescribed = main.target?.kind !== undefined || modelsOf(type).some(({ properties }) => properties.size > 0);
    if (isDescribed) return this.object(type, modelsOf, scope);
    return adaptedOf(main.node.use) && this.byOwnClass(modelsOf, scope);
  }

  /** As with class-validator's `whitelist`, an instance keeps what its class knows, and a plain object nothing. */
  private byOwnClass(modelsOf: (type: Class | undefined) => ClassModel[], scope: BindingScope): ValueBinding {
    const plans = new Map<Class | undefined, ObjectBinding>();
    const choose = (value: unknown): ValueBinding | undefined => {
      if (!isObject(value) || Array.isArray(value)) return undefined;
      const type = classOf(value);
      if (type && !this.catalog.hasRules(type)) return undefined;
      return getOrCreate(plans, type, () => this.object(type, modelsOf, { ...scope, takesInstances: true }));
    };
    return { kind: 'choice', choose, takes: isObject };
  }

  private variants(open: TargetedCascade, cascades: readonly TargetedCascade[], scope: BindingScope): ValueBinding {
    const { cascade } = open;
    const planOf = (target: CascadeTarget): ValueBinding | undefined =>
      this.bindingFor(
        cascades.map((other) => (other === open ? { ...open, target } : other)),
        scope,
      );
    const plans = new Map<unknown, ValueBinding | undefined>(cascade.targets.map((target) => [target, planOf(target)]));
    const key = tagInputKeyOf(cascade);
    const choose = (value: unknown): ValueBinding | undefined => {
      if (isPlainObject(value))
        return Object.hasOwn(value, key) ? plans.get(targetOfTag(cascade, value[key])) : undefined;
      if (!scope.takesInstances || !isObject(value)) return undefined;
      const tagged = targetOfTag(cascade, Reflect.get(value, key) ?? Reflect.get(value, cascade.tagProperty as string));
      return plans.get(tagged ?? cascade.targets.find(({ type }) => type === classOf(value)));
    };
    const variants = [...plans.values()].flatMap((plan) => plan ?? []);
    return { kind: 'choice', choose, takes: (value) => choose(value) !== undefined, variants };
  }

  private object(
    type: Class | undefined,
    modelsOf: (type: Class | undefined) => readonly ClassModel[],
    outer: BindingScope,
  ): ObjectBinding {
    const models = modelsOf(type);
    const { partial, unknownProperties, format, takesInstances } = outer;
    const identity = scopeKey(outer, [type, ...models]);
    const mayCloseCycle = this.isAfterwards && this.unfinished.size === 0;
    const planned = this.objects.get(identity);
    if (planned) {
      planned.startsCycle ||= mayCloseCycle || this.unfinished.has(planned);
      return planned;
    }

    const { create, dataPrototype, fields, presets, accessTo } = shapeOf(type);
    const properties = this.propertiesOf(type, models, outer);
    if (type && unknownProperties === 'reject' && partial === false) {
      this.problems.push(...presets.filter((key) => !properties.has(key)).map((key) => alwaysRejected(type, key)));
    }
    const keys = new Set([...fields, ...properties.keys()]);
    const inputKeyOf = (key: string): string => properties.get(key)?.element?.inputKey ?? key;
    const inputKeys = new Set([...keys].map(inputKeyOf));
    const prepare = type && this.preparationOf(type, properties, outer);
    const otherKeys = models.map(otherKeysOf).find(Boolean);
    const keyPatterns = models.find((model) => model.keyPatterns)?.keyPatterns;
    const isKept = (key: string): boolean =>
      unknownProperties !== 'strip' || !keyPatterns || models.some((model) => takesKey(model, key));
    const subclassPlans = new WeakMap<Class, ObjectBinding>();
    const plan: ObjectBinding = {
      kind: 'object',
      type,
      create,
      dataPrototype,
      prepare,
      fields: [],
      setters: [],
      unknownProperties,
      dropsOneofKeys: format === 'grpc' && unknownProperties === 'reject',
      keepsUnknown:
        unknownProperties === 'strip' && !otherKeys
          ? undefined
          : (key) => !keys.has(key) && !inputKeys.has(key) && accessTo(key) === 'data' && isKept(key),
      displacedKeys: [...keys].filter((key) => !inputKeys.has(key)),
      forInstanceOf:
        type && takesInstances && properties.size > 0
          ? (met) =>
              inherits(met, type) ? getOrCreate(subclassPlans, met, () => this.object(met, modelsOf, outer)) : undefined
          : undefined,
      startsCycle: mayCloseCycle,
    };
    this.objects.set(identity, plan);
    const fill = (): void => {
      this.unfinished.add(plan);

      const scope = prepare ? { ...outer, takesInstances: true } : outer;
      for (const key of keys) {
        const access = accessTo(key);
        if (access === 'closed') continue;
        const { element, partial: isKnownAsPartial = false } = properties.get(key) ?? {};
        const isPartial = isKnownAsPartial || partial !== false;
        const slot = { ...(element ? this.slot(element, scope, isPartial) : asItIs), key, inputKey: inputKeyOf(key) };
        // A conditional field may start a cycle, since it is planned on demand and could lead back here undetected.
        plan.startsCycle ||= slot.conditional !== undefined;
        if (access === 'setter') {
          plan.setters.push({ ...slot, fits: typeTestOf(element, slot.value) });
        } else {
          const takesInput = element !== undefined || unknownProperties !== 'strip';
          plan.fields.push({ ...slot, takesInput, isInitialized: fields.includes(key), keepsDefault: !isPartial });
        }
      }
      plan.otherKeys = otherKeys && this.slot(otherKeys, scope, false);
      plan.keyPatterns = keyPatterns?.map(({ key, element }) => ({
        ...this.slot(element, scope, false),
        matches: key.matches,
      }));
      this.unfinished.delete(plan);
    };
    // A postponed plan is assumed to start a cycle, since `unfinished` cannot show a cycle through it.
    if (!this.nested.run(fill)) plan.startsCycle = true;
    return plan;
  }

  private preparationOf(type: Class, properties: Properties, scope: BindingScope): ObjectBinding['prepare'] {
    const { prepare } = this.catalog.classModel(type);
    if (!prepare) return undefined;
    if (scope.unknownProperties !== 'keep') return (input) => prepare(input, scope.format);
    return (input) => {
      const prepared = prepare(input, scope.format);
      if (!Object.values(prepared).some(isUnconvertible)) return prepared;
      // A marker under a key that no rule names is dropped, since validation would never look at it.
      const isKept = ([key, value]: [string, unknown]): boolean =>
        !isUnconvertible(value) || [...properties].some(([name, { element }]) => (element?.inputKey ?? name) === key);
      return Object.fromEntries(Object.entries(prepared).filter(isKept));
    };
  }

  /** What all the rules that can apply to one object say of its properties. */
  private propertiesOf(type: Class | undefined, models: readonly ClassModel[], scope: BindingScope): Properties {
    const byClass = scope.instanceRules.filter((rules) => type && inherits(type, rules.type));
    const all = [...models, ...byClass.map(({ cascade }) => this.catalog.modelAt(cascade, type))].flatMap((model) => [
      ...model.properties.values(),
    ]);
    return new Map(
      all.map(({ key }) => {
        const same = all.filter((property) => property.key === key);
        const element = mergeElements(same.map((property) => property.element));
        return [key, { element, partial: same.some((property) => property.partial) }];
      }),
    );
  }
}

function extendsTarget(type: Class | undefined, target: CascadeTarget | undefined): boolean {
  return type !== undefined && type !== target?.type && (!target?.type || inherits(type, target.type));
}

/**
 * The mistake of a default without a rule under `'reject'`. Validation cannot tell the default from a key that the
 * client sent.
 */
function alwaysRejected(type: Class, key: string): DeclarationProblem {
  return {
    code: 'always-rejected',
    location: `${nameOf(type)}.${key}`,
    problem: "it has a default but no rule, so unknownProperties: 'reject' would refuse every object of the class",
    remedy: 'Add @Allow() or a constraint, or make it a getter, a method or a #private field',
  };
}
