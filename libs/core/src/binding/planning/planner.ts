import { inherits } from '../../declarations/lineage.js';
import type { CascadeNode, ContainerNode, Element } from '../../elements/element.js';
import { declaredTypeOf } from '../../elements/element-queries.js';
import { userClassOf } from '../../elements/resolve-cascade.js';
import type { DeclarationProblem } from '../../errors/constraint-declaration.error.js';
import type { Group } from '../../groups/group.js';
import { followCascade } from '../../model/cascade.js';
import type { Catalog } from '../../model/catalog.js';
import { passesOf } from '../../model/running-constraints.js';
import { type Class, looksLikeDto } from '../../shared/class.js';
import { getOrCreate, once, unique } from '../../shared/collections.js';
import { identityOf } from '../../shared/identity.js';
import { isObject } from '../../shared/value-types.js';
import type { Engine } from '../../validator/engine.js';
import { converters } from '../converters.js';
import type {
  CollectionBinding,
  Condition,
  ConditionalBinding,
  DescribedBinding,
  InputBinding,
  InputFormat,
  ValueBinding,
} from '../plan.js';
import { valueClassParser } from '../parse-value-class.js';
import { Alternatives, chosenBinding, mayTake } from './alternatives.js';
import { guardedCascadesOf, isAnyOfCascades, possibleElementsOf, withoutNodes } from './applying-cascades.js';
import { cleaningBinding, emptyAsAbsent } from './cleaning.js';
import { emptyValueOf, unsetAsAbsent } from './grpc-presence.js';
import { ObjectPlanner } from './objects.js';
import { type BindingScope, scopeKey } from './scope.js';
import {
  isAnyOfValueClasses,
  notingDateText,
  literalConverter,
  mergeElements,
  nodesOf,
  targetTypeOf,
} from './target-type.js';

const collectionTypes = new Map<unknown, CollectionBinding['into']>([
  [Set, 'set'],
  [Map, 'map'],
]);

/**
 * Plans the binding of one argument. What lies behind a recursive union may be thousands of generated types, so it is
 * planned when a value first needs it, unless `isEager`.
 */
export function planBinding(
  { catalog, options }: Engine,
  root: Element,
  format: InputFormat,
  groups?: readonly Group[],
  takesInstances = false,
  isEager = false,
): { slot: InputBinding; problems: DeclarationProblem[] } {
  const planner = new BindingPlanner(catalog, isEager);
  const unknownProperties = options.unknownProperties.input;
  const passes = groups && passesOf(groups);
  const scope = { partial: false, unknownProperties, format, passes, instanceRules: [], takesInstances };
  return { slot: planner.slot(root, scope), problems: planner.objects.problems };
}

class BindingPlanner {
  readonly objects: ObjectPlanner;
  private readonly alternatives = new Alternatives();
  private readonly aliases = new Map<string, ValueBinding>();

  constructor(
    private readonly catalog: Catalog,
    private readonly isEager: boolean,
  ) {
    this.objects = new ObjectPlanner(catalog, (element, scope, isPartial) => this.slot(element, scope, isPartial));
  }

  slot(element: Element, scope: BindingScope, isPartial = false): InputBinding {
    const value = this.valueWhile([], element, scope);
    const isGrpc = scope.format === 'grpc';
    return {
      element,
      value: isGrpc ? unsetAsAbsent(element, value) : value,
      conditional: this.conditional(element, scope),
      emptyTextIsAbsent: scope.format === 'text' && value !== undefined && !element.cleaners?.length,
      whenAbsent: isGrpc && !isPartial ? emptyValueOf(element) : undefined,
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
    const { cleaners = [] } = element;
    return cleaningBinding(cleaners, scope.format, (format) => {
      const value = this.either(possibleElementsOf(element, holding, scope.passes), { ...scope, format });
      // Whether the text is empty shows only once it is cleaned.
      return value && cleaners.length > 0 && format === 'text' ? emptyAsAbsent(value) : value;
    });
  }

  private either(elements: readonly Element[], scope: BindingScope): ValueBinding | undefined {
    return this.alternatives.bindingOf(elements.map((element) => ({ element, value: this.value(element, scope) })));
  }

  private onDemand(branches: readonly Element[], scope: BindingScope): ValueBinding {
    const plan = once(() => this.objects.afterwards(() => this.either(branches, scope)));
    return { kind: 'choice', choose: plan, takes: (input) => mayTake({ element: undefined, value: plan() }, input) };
  }

  /** For a member of a list that holds itself. One plan serves all levels. */
  private alias(node: CascadeNode, outer: BindingScope): ValueBinding {
    const element = this.catalog.aliasAt(node) as Element;
    const scope = { ...outer, ...followCascade(this.catalog, node, outer).settings };
    const key = scopeKey(scope, [element]);
    const known = this.aliases.get(key);
    if (known) return known;
    const plan = once(() => this.objects.afterwards(() => this.value(element, scope)));
    const choose = (input: unknown): ValueBinding | undefined => {
      const chosen = chosenBinding(plan(), input);
      // Text does not become a list of one member here, since that member would become a list again.
      return chosen?.kind === 'collection' && !isObject(input) ? undefined : chosen;
    };
    const alias = {
      kind: 'choice',
      choose,
      takes: (input: unknown) => mayTake({ element, value: plan() }, input),
    } as const;
    this.aliases.set(key, alias);
    if (this.isEager) plan();
    return alias;
  }

  private value(element: Element, outer: BindingScope): ValueBinding | undefined {
    const scope = { ...outer, instanceRules: unique([...outer.instanceRules, ...nodesOf(element, 'instances')]) };
    if (element.valueClass) return { kind: 'scalar', convert: valueClassParser(element.valueClass) };
    const anyOf = nodesOf(element, 'logic').find(
      (node) => node.use.fromType ?? (isAnyOfCascades(node) || isAnyOfValueClasses(node)),
    );
    if (anyOf) {
      const rest = withoutNodes(element, new Set([anyOf]));
      const branches = anyOf.branches.map((branch) => ({
        ...((branch.declared ?? branch.valueClass) ? branch : rest),
        nodes: [...rest.nodes, ...branch.nodes],
      }));
      const isPutOff = !this.isEager && anyOf.use.fromType && this.catalog.leadToRecursion(anyOf.branches);
      return isPutOff ? this.onDemand(branches, scope) : this.either(branches, scope);
    }
    const declared = declaredTypeOf(element);
    const cascades = nodesOf(element, 'cascade');
    const into = declared === 'array' ? 'array' : collectionTypes.get(element.emitted);
    if (into) return this.collection(element, into, scope);
    const alias = cascades.find((node) => this.catalog.aliasAt(node));
    if (!declared && alias) return this.alias(alias, scope);
    if (!declared && cascades.length > 0) return this.objects.cascading(cascades, scope);
    if (!declared && nodesOf(element, 'container').length > 0) return this.collection(element, 'either', scope);

    const type = declared || element.allowed ? undefined : userClassOf(element.emitted);
    if (type) return this.isDto(type, scope) ? this.objects.unchecked(type, scope) : undefined;
    const target = targetTypeOf(element, scope.format);
    if (target === 'array') return this.collection(element, 'array', scope);
    const convert = target ? converters[scope.format][target] : literalConverter(element, scope.format);
    return convert && { kind: 'scalar', convert: target === 'date' ? notingDateText(convert, element) : convert };
  }

  /**
   * Whether binding creates instances of the class. It leaves alone a class with problems, such as class-validator's
   * decorators without the adapter.
   */
  private isDto(type: Class, { instanceRules }: BindingScope): boolean {
    if (instanceRules.some((rules) => inherits(type, rules.type))) return true;
    return looksLikeDto(type) && this.catalog.classModel(type).problems.length === 0;
  }

  private collection(element: Element, into: CollectionBinding['into'], scope: BindingScope): ValueBinding | undefined {
    const containers = nodesOf(element, 'container');
    const describe = (nodes: readonly ContainerNode[]): DescribedBinding => {
      const merged = mergeElements(nodes.map((node) => node.member));
      const bind = (format: InputFormat): ValueBinding | undefined =>
        merged && this.value(merged, { ...scope, format });
      return { element: merged, value: merged && cleaningBinding(merged.cleaners ?? [], scope.format, bind) };
    };
    const at = (index: number): DescribedBinding =>
      describe(containers.filter(({ over, covers }) => over === 'values' && (covers?.(index) ?? true)));
    const tuple = element.declared?.type;
    const positions = tuple?.kind === 'tuple' ? tuple.members.map((_, index) => at(index)) : undefined;
    const { element: members, value: member } = at(Infinity);
    const keys = mergeElements(containers.flatMap((node) => (node.over === 'keys' ? [node.member] : [])));
    const keyType = keys && targetTypeOf(keys, 'text');
    const fromText = scope.format === 'text';
    const isReady = into === 'either' ? !members || (!member && !fromText) : into === 'array' && !member && !fromText;
    if (isReady && !positions) return undefined;
    return {
      kind: 'collection',
      into,
      fromText,
      takesInstances: scope.takesInstances,
      member,
      memberElement: members,
      positions,
      holdsItself: containers.some(({ member: { nodes } }) => nodes.some((node) => this.catalog.aliasAt(node))),
      convertKey: keyType && converters.text[keyType],
    };
  }
}
