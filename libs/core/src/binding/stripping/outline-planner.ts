import { strippingCascades } from '../../checks/unknown-properties.js';
import type { CascadeNode, ClassModel, ContainerNode, Element } from '../../elements/element.js';
import { cascadesOf, declaredTypeOf, refusesUndefined, targetsOf } from '../../elements/element-queries.js';
import { userClassOf } from '../../elements/resolve-cascade.js';
import { resolveElement } from '../../elements/resolve-element.js';
import { noGroup } from '../../groups/group.js';
import { type Cascade, type CascadeSettings, followCascade, targetOfTag } from '../../model/cascade.js';
import type { Catalog } from '../../model/catalog.js';
import { type Passes, passesBeneath, passesKey } from '../../model/running-constraints.js';
import { otherKeysOf, takesKey } from '../../model/structure-model.js';
import { type Class, classOf } from '../../shared/class.js';
import { getOrCreate, once, unique } from '../../shared/collections.js';
import { identityOf } from '../../shared/identity.js';
import { NestedWork } from '../../shared/nested-work.js';
import { valueTypeOf } from '../../shared/value-types.js';
import { guardedCascadesOf, possibleElementsOf } from '../planning/applying-cascades.js';
import { mergeElements, nodesOf } from '../planning/target-type.js';
import { holdingConditions } from '../steps.js';
import { OutlineChoices } from './outline-choice.js';
import { type KnownProperty, type ObjectOutline, type Outline, scalarOutline } from './outline.js';
import type { CopyReader } from './stripper.js';

export interface OutlineScope extends CascadeSettings {
  readonly passes: Passes;
}

/** Reads from the models which properties are known, as binding does for input. */
export class OutlinePlanner {
  private readonly choices: OutlineChoices;
  private readonly objects = new Map<string, ObjectOutline>();
  private readonly aliases = new Map<string, Outline>();
  private readonly unfinished = new Set<ObjectOutline>();
  private readonly nested = new NestedWork();
  private readonly isResult: boolean;
  /**
   * Whether an object in the place of a string or a number is stripped too. A schema's scalars may be objects, as gRPC's
   * 64-bit integers are, and nothing of those goes out by its keys.
   */
  private readonly guardsScalars: boolean;

  constructor(
    private readonly catalog: Catalog,
    reader: CopyReader,
  ) {
    this.isResult = reader !== 'program';
    this.guardsScalars = reader === 'json';
    this.choices = new OutlineChoices(this.isResult);
  }

  /** For one place. A `@Valid` whose groups or condition keep its checks out still says what the value is. */
  place(element: Element, scope: OutlineScope, key = ''): KnownProperty {
    const outlineWhile = (holding: Parameters<typeof possibleElementsOf>[1]): Outline | undefined => {
      const possible = possibleElementsOf(element, holding, scope.passes);
      const outline = this.choices.among(possible.map((one) => this.value(one, scope)));
      // There are several only if no `@Valid` applies. A caller whom no view is for must not get the widest.
      const lacksView = possible.length > 1 && hasSeveralViews(element);
      return outline && lacksView && this.isResult && scope.unknownProperties === 'strip' ? scalarOutline : outline;
    };
    const cascades = guardedCascadesOf(element);
    const conditions = cascades.length < 2 ? [] : unique(cascades.flatMap((cascade) => cascade.conditions));
    const outlines = new Map<string, Outline | undefined>();
    const outlineFor = (owner: object): Outline | undefined => {
      const holding = holdingConditions({ conditions }, owner);
      return getOrCreate(outlines, holding.map(identityOf).join(), () => outlineWhile(holding));
    };
    return {
      inputKey: element.inputKey ?? key,
      outline: outlineWhile([]),
      outlineFor: conditions.length > 0 ? outlineFor : undefined,
    };
  }

  private value(element: Element, scope: OutlineScope): Outline | undefined {
    const branches = nodesOf(element, 'logic').flatMap(({ mode, branches }) => (mode === 'any' ? branches : []));
    const cascades = nodesOf(element, 'cascade');
    const parts = [
      ...cascades.map((node) => this.cascade(node, element, scope)),
      ...(nodesOf(element, 'container').some(({ over }) => over === 'values') ? [this.collection(element, scope)] : []),
      ...branches.map((branch) => this.value(branch, scope)),
    ];
    // Path rules under a condition name only some of the properties, so they do not say what the value is.
    const isDescribed = parts.length > cascades.filter((node) => !node.classRules && node.unknownProperties).length;
    const outline = this.choices.among(isDescribed ? parts : [...parts, this.leaf(element, scope)]);
    // In `View | Buffer`, a Buffer is not stripped as a View.
    const whole = branches.filter(wholeClassOf);
    return outline && whole.length > 0 ? this.exceptInstancesOf(whole, outline, scope) : outline;
  }

  /** An instance of a library's class or of a value type goes out whole. */
  private exceptInstancesOf(elements: readonly Element[], others: Outline, scope: OutlineScope): Outline {
    const kinds = elements.map((element) => ({
      type: wholeClassOf(element) as Class,
      outline: element.valueClass ? undefined : this.undeclared(element, scope),
    }));
    return {
      kind: 'choice',
      choose(value) {
        const kind = kinds.find(({ type }) => value instanceof type);
        return kind ? kind.outline : others;
      },
    };
  }

  private undeclared(element: Element, { unknownProperties }: OutlineScope): Outline | undefined {
    const isKept = cascadesOf(element).some((node) => node.classRules && node.unknownProperties === 'keep');
    const isReported = this.isResult && unknownProperties === 'strip' && !isKept;
    return isReported ? { kind: 'undeclared', location: element.location() } : undefined;
  }

  private leaf(element: Element, scope: OutlineScope): Outline | undefined {
    if (scope.unknownProperties !== 'strip') return undefined;
    // Anything other than an instance is stripped here, since a populated reference is a whole document in place of an
    // ObjectId.
    if (wholeClassOf(element))
      return this.guardsScalars ? this.exceptInstancesOf([element], scalarOutline, scope) : undefined;
    // `@Allow()` waives the check of a string, which must not let an entity out in its place.
    const declared = declaredTypeOf(element) ?? (element.allowed ? valueTypeOf(element.emitted) : undefined);
    const isScalar = declared
      ? declared !== 'array'
      : ['literals', 'never'].includes(element.declared?.type.kind ?? '');
    if (isScalar) return this.guardsScalars ? scalarOutline : undefined;
    // A forgotten `@Valid` must not let a nested entity out whole.
    const type = declared ? undefined : userClassOf(element.emitted);
    return type && this.catalog.hasRules(type)
      ? this.object(this.catalog.classModel(type), scope)
      : this.undeclared(element, scope);
  }

  private collection(element: Element, scope: OutlineScope): Outline | undefined {
    const containers = nodesOf(element, 'container').filter(({ over }) => over === 'values');
    const outlineOf = (nodes: readonly ContainerNode[]): Outline | undefined => {
      const member = mergeElements(nodes.map((node) => node.member));
      return member && this.value(member, scope);
    };
    const at = (index: number): Outline | undefined =>
      outlineOf(containers.filter(({ covers }) => covers?.(index) ?? true));
    const declared = element.declared?.type;
    const positions = declared?.kind === 'tuple' ? declared.members.map((_, index) => at(index)) : [];
    const isClosedTuple = declared?.kind === 'tuple' && !declared.rest && scope.unknownProperties === 'strip';
    const member = isClosedTuple ? scalarOutline : at(Infinity);
    const isList = declaredTypeOf(element) === 'array' || element.emitted === Set;
    const holder = isList ? 'list' : declared?.kind === 'record' || element.emitted === Map ? 'record' : 'either';
    // A declared collection with nothing to strip is still a member of its union.
    if (!declared && (!member || member.kind === 'undeclared')) return member;
    return { kind: 'collection', holder, member, holdsObjectsOnly: holdsNoScalars(element), positions };
  }

  private cascade(node: CascadeNode, element: Element, outer: OutlineScope): Outline | undefined {
    const cascade = followCascade(this.catalog, node, outer);
    const passes = passesBeneath(node, outer.passes);
    // Inside a stripped result, 'reject' strips too, since there may be no check to refuse the unknown properties. So does
    // the 'keep' of a cascade in no group, which the adapter makes of a `@Type` without `@ValidateNested`.
    const inherits = this.isResult && (node.unknownProperties === 'reject' || node.use?.groups.includes(noGroup));
    const { unknownProperties } = inherits ? outer : cascade.settings;
    const scope = { ...cascade.settings, unknownProperties, passes: passes.length > 0 ? passes : outer.passes };
    const alias = this.catalog.aliasAt(node);
    if (alias) return this.alias(alias, scope);
    if (cascade.tagProperty !== undefined) return this.variants(cascade, cascade.tagProperty, scope);
    const [target] = cascade.targets;
    // The declared class is used and not the value's own. An entity that extends its view has exactly the properties
    // that must not go out.
    if (target.kind || target.model().properties.size > 0) return this.object(target.model(), scope);
    const undeclared = this.undeclared(element, scope);
    return {
      kind: 'choice',
      choose: (value) => {
        const type = classOf(value);
        return type && this.catalog.hasRules(type) ? this.object(target.model(type), scope) : undeclared;
      },
    };
  }

  /** For a member of a list that holds itself. It is planned on demand, and one outline serves all levels. */
  private alias(element: Element, scope: OutlineScope): Outline {
    const identity = [identityOf(element), scope.unknownProperties, passesKey(scope.passes)].join(' ');
    return getOrCreate(this.aliases, identity, () => ({
      kind: 'choice',
      choose: once(() => this.value(element, scope)),
    }));
  }

  private variants(cascade: Cascade, tag: string, scope: OutlineScope): Outline | undefined {
    const outlines = new Map(cascade.targets.map((target) => [target, this.object(target.model(), scope)]));
    const properties = new Map([[tag, { inputKey: tag, outline: scalarOutline }]]);
    const unknownVariant = scope.unknownProperties === 'strip' ? { ...scalarOutline, properties } : undefined;
    return {
      kind: 'choice',
      choose(value) {
        const target =
          targetOfTag(cascade, Reflect.get(value, tag)) ??
          cascade.targets.find(({ type }) => type === classOf(value) && type !== undefined);
        return target ? outlines.get(target) : unknownVariant;
      },
    };
  }

  private object(model: ClassModel, scope: OutlineScope): ObjectOutline | undefined {
    const strips = scope.unknownProperties === 'strip';
    if (!strips && strippingCascades.from(this.catalog, [model]).length === 0) return undefined;
    const identity = [identityOf(model), strips, passesKey(scope.passes)].join(' ');
    const planned = this.objects.get(identity);
    if (planned) {
      planned.startsCycle ||= this.unfinished.has(planned);
      return planned;
    }

    const required = [...model.properties.values()]
      .filter(({ element, optional, getter }) => !optional && !getter && refusesUndefined(element))
      .map(({ key }) => key);
    const properties = new Map<string, KnownProperty>();
    const { type } = model;
    const outline: ObjectOutline = {
      kind: 'object',
      type,
      properties,
      required,
      others: undefined,
      takesKey: strips ? (key) => takesKey(model, key) : undefined,
      startsCycle: false,
    };
    this.objects.set(identity, outline);
    const fill = (): void => {
      this.unfinished.add(outline);
      for (const { key, element } of model.properties.values()) {
        const described = this.guardsScalars ? withWaivedType(element) : element;
        // `passwordHash?: never` names a property in order to keep it out.
        const isForbidden = described.declared?.type.kind === 'never' && !described.declared.nullable;
        if (isForbidden && strips && this.guardsScalars) continue;
        const property = this.place(described, scope, key);
        properties.set(key, property);
        // A property that is planned on demand may start a cycle, since it could lead back here undetected.
        outline.startsCycle ||=
          property.outlineFor !== undefined ||
          cascadesOf(described).some(
            (node) => node.structure?.aliasOf ?? (!node.type && !node.structure && !node.discriminator),
          );
      }
      const otherKeys = otherKeysOf(model);
      if (otherKeys) outline.others = this.place(otherKeys, scope);
      else if (!strips) outline.others = { inputKey: '', outline: undefined };
      this.unfinished.delete(outline);
    };
    if (!this.nested.run(fill)) outline.startsCycle = true;
    return outline;
  }
}

/** A library's class or a value type, whose instances go out whole. */
function wholeClassOf({ declared, valueClass }: Element): Class | undefined {
  return declared?.type.kind === 'opaque' ? declared.type.class : (valueClass?.type as Class | undefined);
}

/** Several cascades may give the same view, as those for one object and for a list of them do. */
function hasSeveralViews(element: Element): boolean {
  const viewOf = (node: CascadeNode): string => [...targetsOf(node).map(identityOf), node.unknownProperties].join();
  return unique(cascadesOf(element).flatMap((node) => (node.classRules ? viewOf(node) : []))).length > 1;
}

function holdsNoScalars(element: Element): boolean {
  return nodesOf(element, 'container').some(
    ({ over, covers, member }) => over === 'values' && !covers && isNeverScalar(member),
  );
}

function isNeverScalar(element: Element): boolean {
  const unions = nodesOf(element, 'logic').filter(({ mode }) => mode === 'any');
  return (
    nodesOf(element, 'cascade').some((node) => !node.structure?.aliasOf) ||
    holdsNoScalars(element) ||
    unions.some(({ branches }) => branches.every(isNeverScalar))
  );
}

/** A property under `@Allow()` is stripped by its declared type, unless a `@Valid` says what it holds. */
function withWaivedType(element: Element): Element {
  const { location, emitted, waived } = element;
  if (!waived || waived.type.kind === 'any' || cascadesOf(element).length > 0) return element;
  return resolveElement({ location, holds: 'value', uses: [], emitted, declared: waived });
}
