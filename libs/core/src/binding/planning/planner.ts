import type { Engine } from '../../validator/engine.js';
import type { DeclarationProblem } from '../../errors/constraint-declaration.error.js';
import type { Catalog } from '../../model/catalog.js';
import {
  type Cascade,
  type CascadeSettings,
  type CascadeTarget,
  followCascade,
  targetOfTag,
} from '../../model/cascade.js';
import type { Group } from '../../groups/group.js';
import { type Passes, passesBeneath, passesKey, passesOf } from '../../model/running-constraints.js';
import { identityOf } from '../../shared/identity.js';
import { isPlainObject } from '../../shared/value-types.js';
import { Alternatives } from './alternatives.js';
import { guardedCascadesOf, isAnyOfCascades, readingsOf, withoutNodes } from './applying-cascades.js';
import type { CascadeNode, ClassModel, Element, InstancesNode } from '../../elements/element.js';
import { declaredTypeOf } from '../../elements/element-queries.js';
import { inherits } from '../../declarations/lineage.js';
import { userClassOf } from '../../elements/resolve-cascade.js';
import { type Class, nameOf } from '../../shared/class.js';
import { getOrCreate, unique } from '../../shared/collections.js';
import { looksLikeDto, shapeOf } from '../class-shape.js';
import { converters } from '../converters.js';
import type {
  CollectionBinding,
  Condition,
  ConditionalBinding,
  InputFormat,
  ObjectBinding,
  InputBinding,
  ValueBinding,
} from '../plan.js';
import { mergeElements, nodesOf, targetTypeOf, typeTestOf } from './target-type.js';

/** What an object takes from the cascades above it. */
interface BindingScope extends CascadeSettings {
  /** Undefined where each call picks its groups, which it does after binding. */
  readonly passes: Passes | undefined;
  readonly instanceRules: readonly InstancesNode[];
}

/** One of the cascades into an object, with the target that the object's tag has chosen. */
interface Approach {
  readonly node: CascadeNode;
  readonly cascade: Cascade;
  readonly target: CascadeTarget | undefined;
}

const collectionTypes = new Map<unknown, CollectionBinding['into']>([
  [Set, 'set'],
  [Map, 'map'],
]);

const asItIs: InputBinding = {
  element: undefined,
  value: undefined,
  conditional: undefined,
  emptyTextIsAbsent: false,
  absentIsEmptyList: false,
};

/** Plans the binding of one argument, with all that it holds. */
export function planBinding(
  { catalog, options: { unknownProperties } }: Engine,
  root: Element,
  format: InputFormat,
  groups?: readonly Group[],
): { slot: InputBinding; problems: DeclarationProblem[] } {
  const planner = new BindingPlanner(catalog, format);
  return {
    slot: planner.slot(root, {
      partial: false,
      unknownProperties,
      passes: groups && passesOf(groups),
      instanceRules: [],
    }),
    problems: planner.problems,
  };
}

/** Validation cannot tell a field's default from a key that the client sent. */
function alwaysRejected(type: Class, key: string): DeclarationProblem {
  return {
    location: `${nameOf(type)}.${key}`,
    problem: "it has a default but no rule, so unknownProperties: 'reject' would refuse every object of the class",
    remedy: 'Add @Allow() or a constraint, or make it a getter, a method or a #private field',
  };
}

function extendsTarget(type: Class | undefined, target: CascadeTarget | undefined): boolean {
  return type !== undefined && type !== target?.type && (!target?.type || inherits(type, target.type));
}

class BindingPlanner {
  readonly problems: DeclarationProblem[] = [];
  private readonly objects = new Map<string, ObjectBinding>();
  private readonly unfinished = new Set<ObjectBinding>();
  private readonly alternatives = new Alternatives();

  constructor(
    private readonly catalog: Catalog,
    private readonly format: InputFormat,
  ) {}

  slot(element: Element, scope: BindingScope, isPartial = false): InputBinding {
    const value = this.valueWhile([], element, scope);
    const isList = element.emitted === Set || declaredTypeOf(element) === 'array';
    return {
      element,
      value,
      conditional: this.conditional(element, scope),
      emptyTextIsAbsent: this.format === 'text' && value !== undefined,
      absentIsEmptyList: this.format === 'grpc' && !isPartial && isList,
    };
  }

  private conditional(element: Element, scope: BindingScope): ConditionalBinding | undefined {
    const cascades = guardedCascadesOf(element);
    const conditions = unique(cascades.flatMap((cascade) => cascade.conditions));
    if (cascades.length < 2 || conditions.length === 0) return undefined;
    const plans = new Map<string, ValueBinding | undefined>();
    const valueFor = (holding: readonly Condition[]): ValueBinding | undefined =>
      getOrCreate(plans, holding.map(identityOf).join(), () => this.valueWhile(holding, element, scope));
    // Planned now, so that start-up hears of their problems.
    for (const cascade of cascades) valueFor(cascade.conditions);
    return { conditions, valueFor };
  }

  private valueWhile(holding: readonly Condition[], element: Element, scope: BindingScope): ValueBinding | undefined {
    return this.either(readingsOf(element, holding, scope.passes), scope);
  }

  private either(elements: readonly Element[], scope: BindingScope): ValueBinding | undefined {
    return this.alternatives.bindingOf(elements.map((element) => ({ element, value: this.value(element, scope) })));
  }

  private value(element: Element, outer: BindingScope): ValueBinding | undefined {
    const scope = { ...outer, instanceRules: unique([...outer.instanceRules, ...nodesOf(element, 'instances')]) };
    const anyOf = nodesOf(element, 'logic').find(isAnyOfCascades);
    if (anyOf) {
      const rest = withoutNodes(element, new Set([anyOf]));
      const branches = anyOf.branches.map((branch) => ({ ...rest, nodes: [...rest.nodes, ...branch.nodes] }));
      return this.either(branches, scope);
    }
    const declared = declaredTypeOf(element);
    const cascades = nodesOf(element, 'cascade');
    const into = declared === 'array' ? 'array' : collectionTypes.get(element.emitted);
    if (into) return this.collection(element, into, scope);
    if (!declared && cascades.length > 0) {
      const approaches = cascades.map((node) => {
        const cascade = followCascade(this.catalog, node, scope);
        return { node, cascade, target: cascade.tagProperty === undefined ? cascade.targets[0] : undefined };
      });
      return this.cascade(approaches, scope);
    }
    if (!declared && nodesOf(element, 'container').length > 0) return this.collection(element, 'either', scope);

    const type = declared || element.allowed ? undefined : userClassOf(element.emitted);
    if (type)
      return this.isDto(type, scope)
        ? this.object(type, [], { ...scope, partial: scope.partial === 'deep' && 'deep', unknownProperties: 'keep' })
        : undefined;
    const target = targetTypeOf(element, this.format);
    if (target === 'array') return this.collection(element, 'array', scope);
    const convert = target && converters[this.format][target];
    return convert && { kind: 'scalar', convert };
  }

  /** A class with problems, such as class-validator's decorators and no adapter, is someone else's to handle. */
  private isDto(type: Class, { instanceRules }: BindingScope): boolean {
    if (instanceRules.some((rules) => inherits(type, rules.type))) return true;
    return looksLikeDto(type) && this.catalog.classModel(type).problems.length === 0;
  }

  private collection(element: Element, into: CollectionBinding['into'], scope: BindingScope): ValueBinding | undefined {
    const [members, keys] = (['values', 'keys'] as const).map((over) =>
      mergeElements(nodesOf(element, 'container').flatMap((node) => (node.over === over ? [node.member] : []))),
    );
    const member = members && this.value(members, scope);
    const keyType = keys && targetTypeOf(keys, 'text');
    const fromText = this.format === 'text';
    const isReady = into === 'either' ? !members || (!member && !fromText) : into === 'array' && !member && !fromText;
    if (isReady) return undefined;
    return {
      kind: 'collection',
      into,
      fromText,
      member,
      memberElement: members,
      convertKey: keyType && converters.text[keyType],
    };
  }

  private cascade(approaches: readonly Approach[], outer: BindingScope): ValueBinding | undefined {
    const open = approaches.find(({ target }) => !target);
    if (open) return this.variants(open, approaches, outer);

    const byClass = approaches.filter(({ node }) => node.classRules);
    const leading = byClass.length > 0 ? byClass : approaches.slice(0, 1);
    // The narrowest class stands for those that it extends.
    const main = leading.reduce((best, other) => (extendsTarget(other.target?.type, best.target) ? other : best));
    const strips = leading.some(({ cascade }) => cascade.settings.unknownProperties === 'strip');
    const scope: BindingScope = {
      ...outer,
      ...(leading.find(({ cascade }) => cascade.settings.partial) ?? main).cascade.settings,
      unknownProperties: strips ? 'strip' : main.cascade.settings.unknownProperties,
      passes: outer.passes && passesBeneath(main.node, outer.passes),
    };
    const type = main.target?.type;
    const models = approaches.flatMap(
      ({ node, target }) => target?.model(!node.classRules || extendsTarget(type, target) ? type : undefined) ?? [],
    );
    return type || models.some(({ properties }) => properties.size > 0) ? this.object(type, models, scope) : undefined;
  }

  private variants(open: Approach, approaches: readonly Approach[], scope: BindingScope): ValueBinding {
    const { cascade } = open;
    const property = cascade.tagProperty as string;
    const planOf = (target: CascadeTarget): ValueBinding | undefined =>
      this.cascade(
        approaches.map((approach) => (approach === open ? { ...open, target } : approach)),
        scope,
      );
    const plans = new Map<unknown, ValueBinding | undefined>(cascade.targets.map((target) => [target, planOf(target)]));
    const choose = (value: unknown): ValueBinding | undefined =>
      isPlainObject(value) && Object.hasOwn(value, property)
        ? plans.get(targetOfTag(cascade, value[property]))
        : undefined;
    return {
      kind: 'choice',
      choose,
      takes: (value) => choose(value) !== undefined,
      variants: [...plans.values()].flatMap((plan) => plan ?? []),
    };
  }

  private object(type: Class | undefined, models: readonly ClassModel[], scope: BindingScope): ObjectBinding {
    const ids = [type, ...models, ...scope.instanceRules].map(identityOf);
    const groups = scope.passes && passesKey(scope.passes);
    const identity = [scope.partial, scope.unknownProperties, groups, ...ids].join('|');
    const planned = this.objects.get(identity);
    if (planned) {
      planned.startsCycle ||= this.unfinished.has(planned);
      return planned;
    }

    const { create, dataPrototype, fields, presets, accessTo } = shapeOf(type);
    const properties = this.propertiesOf(type, models, scope);
    if (type && scope.unknownProperties === 'reject' && scope.partial === false) {
      this.problems.push(...presets.filter((key) => !properties.has(key)).map((key) => alwaysRejected(type, key)));
    }
    const keys = new Set([...fields, ...properties.keys()]);
    const strips = scope.unknownProperties === 'strip';
    const keepsUnknown = strips ? undefined : (key: string): boolean => !keys.has(key) && accessTo(key) === 'data';
    const plan: ObjectBinding = {
      kind: 'object',
      type,
      create,
      dataPrototype,
      fields: [],
      setters: [],
      unknownProperties: scope.unknownProperties,
      keepsUnknown,
      startsCycle: false,
    };
    this.objects.set(identity, plan);
    this.unfinished.add(plan);

    for (const key of keys) {
      const access = accessTo(key);
      if (access === 'closed') continue;
      const { element, partial = false } = properties.get(key) ?? {};
      const isPartial = partial || scope.partial !== false;
      const slot = element ? this.slot(element, scope, isPartial) : asItIs;
      // What is planned on demand may lead back here unseen.
      plan.startsCycle ||= slot.conditional !== undefined;
      if (access === 'setter') {
        plan.setters.push({ ...slot, key, fits: typeTestOf(element, slot.value) });
      } else {
        const takesInput = element !== undefined || !strips;
        plan.fields.push({ ...slot, key, takesInput, isInitialized: fields.includes(key), keepsDefault: !isPartial });
      }
    }
    this.unfinished.delete(plan);
    return plan;
  }

  /** What all the rules that can apply to one object say of its properties. */
  private propertiesOf(
    type: Class | undefined,
    models: readonly ClassModel[],
    { instanceRules }: BindingScope,
  ): Map<string, { element: Element | undefined; partial: boolean }> {
    const byClass = instanceRules.filter((rules) => type && inherits(type, rules.type));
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
