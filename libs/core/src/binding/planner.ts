import type { Engine } from '../validator/engine.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import type { CascadeNode, Element, InstancesNode, UnknownProperties } from '../elements/element.js';
import { declaredTypeOf } from '../elements/element-queries.js';
import { inherits } from '../declarations/lineage.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { looksLikeDto, shapeOf } from './class-shape.js';
import { converters } from './converters.js';
import type { CollectionBinding, InputFormat, ObjectBinding, InputBinding, ValueBinding } from './plan.js';
import { mergeElements, nodesOf, targetTypeOf, typeTestOf } from './target-type.js';

/** What an object takes from the cascades above it. */
interface BindingScope {
  readonly partial: boolean | 'deep';
  readonly unknownProperties: UnknownProperties;
  readonly instanceRules: readonly InstancesNode[];
}

const collectionTypes = new Map<unknown, CollectionBinding['into']>([
  [Set, 'set'],
  [Map, 'map'],
]);

const asItIs: InputBinding = { value: undefined, emptyTextIsAbsent: false, absentIsEmptyList: false };

/** Plans the binding of one argument, with all that it holds. */
export function planBinding(
  { catalog, options: { unknownProperties } }: Engine,
  root: Element,
  format: InputFormat,
): { slot: InputBinding; problems: DeclarationProblem[] } {
  const planner = new BindingPlanner(catalog, format);
  return {
    slot: planner.slot(root, { partial: false, unknownProperties, instanceRules: [] }),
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

class BindingPlanner {
  readonly problems: DeclarationProblem[] = [];
  private readonly objects = new Map<string, ObjectBinding>();
  private readonly unfinished = new Set<ObjectBinding>();
  private readonly ids = new Map<unknown, number>();

  constructor(
    private readonly catalog: Catalog,
    private readonly format: InputFormat,
  ) {}

  slot(element: Element, scope: BindingScope, isPartial = false): InputBinding {
    const value = this.value(element, scope);
    const isList = element.emitted === Set || declaredTypeOf(element) === 'array';
    return {
      value,
      emptyTextIsAbsent: this.format === 'text' && value !== undefined,
      absentIsEmptyList: this.format === 'grpc' && !isPartial && isList,
    };
  }

  private value(element: Element, outer: BindingScope): ValueBinding | undefined {
    const scope = { ...outer, instanceRules: unique([...outer.instanceRules, ...nodesOf(element, 'instances')]) };
    const declared = declaredTypeOf(element);
    const cascades = nodesOf(element, 'cascade');
    const into = declared === 'array' ? 'array' : collectionTypes.get(element.emitted);
    if (into) return this.collection(element, into, scope);
    if (!declared && cascades.length > 0) return this.cascade(cascades, scope);
    if (!declared && nodesOf(element, 'container').length > 0) return this.collection(element, 'either', scope);

    const type = declared || element.allowed ? undefined : userClassOf(element.emitted);
    if (type)
      return this.isDto(type, scope) ? this.object(type, [], { ...scope, unknownProperties: 'keep' }) : undefined;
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
    return { kind: 'collection', into, fromText, member, convertKey: keyType && converters.text[keyType] };
  }

  private cascade(cascades: readonly CascadeNode[], outer: BindingScope): ValueBinding | undefined {
    const main = cascades.find((cascade) => cascade.classRules) ?? (cascades[0] as CascadeNode);
    const scope: BindingScope = {
      ...outer,
      partial: outer.partial === 'deep' ? 'deep' : main.partial,
      unknownProperties: main.unknownProperties ?? outer.unknownProperties,
    };
    if (main.discriminator) {
      const { property, types } = main.discriminator;
      const variants = new Map([...types].map(([tag, type]) => [tag, this.object(type, cascades, scope)]));
      return { kind: 'variants', property, variants };
    }
    return main.type || cascades.some(({ overlay }) => overlay) ? this.object(main.type, cascades, scope) : undefined;
  }

  private object(type: Class | undefined, cascades: readonly CascadeNode[], scope: BindingScope): ObjectBinding {
    const ids = [type, ...cascades, ...scope.instanceRules].map((part) =>
      getOrCreate(this.ids, part, () => this.ids.size),
    );
    const identity = [scope.partial, scope.unknownProperties, ...ids].join();
    const planned = this.objects.get(identity);
    if (planned) {
      planned.startsCycle ||= this.unfinished.has(planned);
      return planned;
    }

    const { create, dataPrototype, fields, presets, accessTo } = shapeOf(type);
    const properties = this.propertiesOf(type, cascades, scope);
    if (type && scope.unknownProperties === 'reject' && scope.partial === false) {
      this.problems.push(...presets.filter((key) => !properties.has(key)).map((key) => alwaysRejected(type, key)));
    }
    const keys = new Set([...fields, ...properties.keys()]);
    const strips = scope.unknownProperties === 'strip';
    const keepsUnknown = strips ? undefined : (key: string): boolean => !keys.has(key) && accessTo(key) === 'data';
    const plan: ObjectBinding = {
      kind: 'object',
      create,
      dataPrototype,
      fields: [],
      setters: [],
      keepsUnknown,
      startsCycle: false,
    };
    this.objects.set(identity, plan);
    this.unfinished.add(plan);

    const beneath: BindingScope = { ...scope, partial: scope.partial === 'deep' && 'deep' };
    for (const key of keys) {
      const access = accessTo(key);
      if (access === 'closed') continue;
      const { element, partial = false } = properties.get(key) ?? {};
      const isPartial = partial || scope.partial !== false;
      const slot = element ? this.slot(element, beneath, isPartial) : asItIs;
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
    cascades: readonly CascadeNode[],
    { instanceRules }: BindingScope,
  ): Map<string, { element: Element | undefined; partial: boolean }> {
    const byClass = instanceRules.flatMap((rules) => (type && inherits(type, rules.type) ? [rules.cascade] : []));
    const all = [...cascades, ...byClass].flatMap((cascade) => [
      ...this.catalog.modelAt(cascade, type).properties.values(),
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
