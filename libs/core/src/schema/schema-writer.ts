import { ReachQuery } from '../checks/reach-query.js';
import { asksToStripResult } from '../checks/unknown-properties.js';
import type { JsonSchema } from '../constraints/definition.js';
import { Default, type Group, groupName } from '../groups/group.js';
import { groupsKey, isIn } from '../groups/selection.js';
import { type Passes, passesBeneath, passesKey, passesOf, runsIn } from '../model/running-constraints.js';
import type { Catalog } from '../model/catalog.js';
import {
  type CascadeSettings,
  type CascadeTarget,
  followCascade,
  tagInputKeyOf,
  tagValuesOf,
} from '../model/cascade.js';
import type { CascadeNode, ClassModel, Element, Provenance, Use } from '../elements/element.js';
import { innerElements, isTentative, refusesUndefined } from '../elements/element-queries.js';
import { unknownPropertiesFor, type UnknownPropertiesOptions, useFor } from '../model/provenance.js';
import { otherKeysOf } from '../model/structure-model.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { identityOf } from '../shared/identity.js';
import { NestedWork } from '../shared/nested-work.js';
import { defaultsOf } from './defaults.js';
import { elementShape } from './element-shape.js';
import type { ObjectShape } from './object-schema.js';
import { groupsNamedIn, type NamedGroups } from './schema-groups.js';
import { allOf, anything, schemaOf, type Shape } from './shape.js';

export interface SchemaStyle {
  /** `position` counts the definitions in the order in which they are found. */
  readonly referenceTo: (name: string, position: number) => string;
  readonly nameOf?: (type: Class) => string;
  /** Adds OpenAPI's `discriminator` beside `oneOf`. */
  readonly marksDiscriminators?: boolean;
  /** Whether the definition of a class will get properties from elsewhere, which no rule names. */
  readonly addsUnknown?: (model: ClassModel) => boolean;
  /** Whether the document already refers to a definition of that name. A result's definition must not replace it. */
  readonly isInUse?: (name: string) => boolean;
}

/** Where a value occurs. */
export interface SchemaRequest {
  readonly groups: readonly Group[] | undefined;
  readonly provenance: Provenance;
  /** Names an object that has no name of its own there, such as `Users_create_body`. */
  readonly place: string;
}

/** What an object inherits from the way it was reached. */
interface SchemaSettings extends CascadeSettings, Omit<SchemaRequest, 'groups'> {
  readonly passes: Passes;
  /** It lies in a result that is stripped. In any other, a `'strip'` on a property is for input, and does nothing. */
  readonly isInStrippedResult: boolean;
  readonly isInDefinition?: boolean;
}

/**
 * How many copies of an unnamed object are defined inside other definitions. Further places refer to the first copy.
 */
const mostCopies = 3;

interface Tag {
  readonly property: string;
  readonly values: readonly unknown[];
}

/** Describes elements, and collects a named definition for each kind of object that they lead to. */
export class SchemaWriter {
  private readonly shapes = new Map<string, ObjectShape | undefined>();
  private readonly references = new Map<string, string>();
  private readonly copies = new Map<string, string[]>();
  private readonly namedGroups = new WeakMap<ClassModel, NamedGroups>();
  private readonly nested = new NestedWork();
  private readonly differences = new ReachQuery((model) =>
    differsAsResult(model) || this.style.addsUnknown?.(model) ? [true] : [],
  );

  constructor(
    private readonly catalog: Catalog,
    private readonly unknownProperties: Required<UnknownPropertiesOptions>,
    private readonly style: SchemaStyle,
  ) {}

  get definitions(): ReadonlyMap<string, ObjectShape> {
    return this.shapes as ReadonlyMap<string, ObjectShape>;
  }

  /** Ask for all input before any result, since the first to want a name gets it. */
  shapeOf(element: Element, { groups, provenance, place }: SchemaRequest): Shape {
    const unknownProperties = unknownPropertiesFor(provenance, this.unknownProperties);
    const isInStrippedResult =
      provenance === 'result' && (unknownProperties === 'strip' || asksToStripResult(this.catalog, element));
    const settings = {
      passes: passesOf(groups),
      partial: false,
      unknownProperties,
      isInStrippedResult,
      provenance,
      place,
    };
    return this.shapeIn(element, settings, (use) => settings.passes.some((active) => isIn(use, active)));
  }

  private shapeIn(element: Element, settings: SchemaSettings, selects: (use: Use) => boolean): Shape {
    const { provenance } = settings;
    return elementShape(element, { selects, provenance, cascade: (node) => this.cascade(node, settings) });
  }

  private cascade(node: CascadeNode, outer: SchemaSettings): JsonSchema | undefined {
    const passes = passesBeneath(node, outer.passes);
    if (passes.length === 0 || isTentative(node)) return undefined;
    const cascade = followCascade(this.catalog, node, outer);
    const { tagProperty: property, targets, byTag } = cascade;
    const settings: SchemaSettings = { ...outer, ...cascade.settings, passes };
    if (property === undefined) {
      const [target] = targets;
      const isDescribed = target.kind !== undefined || target.model().properties.size > 0;
      return isDescribed ? { $ref: this.define(node, target, settings) } : { type: 'object' };
    }

    const mapping = [...byTag].map(
      ([tag, target]) => [tag, this.define(node, target, settings, { property, values: tagValuesOf(target) })] as const,
    );
    const marker = {
      discriminator: {
        propertyName: outer.provenance === 'input' ? tagInputKeyOf(cascade) : property,
        mapping: Object.fromEntries(mapping),
      },
    };
    const oneOf = [...new Set(mapping.map(([, reference]) => reference))].map(($ref) => ({ $ref }));
    return { oneOf, ...(this.style.marksDiscriminators && marker) };
  }

  private define(node: CascadeNode, target: CascadeTarget, settings: SchemaSettings, tag?: Tag): string {
    const model = target.model();
    const hasPathRules = !node.classRules || node.overlay !== undefined;
    const named = getOrCreate(this.namedGroups, model, () => groupsNamedIn(this.catalog, model));
    const active = unique(settings.passes.flatMap((groups) => [...groups]));
    const relevant = [...named.groups].filter((group) => active.includes(group));
    const together = named.limitsCascades && settings.passes.length > 1 && passesKey(settings.passes);
    const strictness = settings.unknownProperties === 'reject';
    const isResult = settings.provenance !== 'input';
    const differs = isResult && this.differences.from(this.catalog, [model]).length > 0;
    const addedTag = tag && !declaresTag(model, tag, settings) ? tag : undefined;
    const key = JSON.stringify([
      identityOf(target.kind && !hasPathRules ? target.kind : model),
      groupsKey(relevant),
      together,
      settings.partial,
      strictness,
      addedTag,
      differs && (settings.isInStrippedResult ? settings.unknownProperties : 'whole'),
    ]);
    const ownName = this.ownNameOf(target, model);
    // An object without a name is defined anew at each place, so that its name does not depend on any other route.
    const place = [settings.place, ...(tag && !ownName ? target.tags : [])].join('_');
    // Recursive and generated types would then be defined for every path through their graph, so those are shared.
    const placedKey = ownName || target.isRecursive() ? key : key + place;
    const copies = getOrCreate(this.copies, key, () => []);
    const isCommon = settings.isInDefinition && copies.length >= mostCopies;
    const reference = this.references.get(placedKey) ?? (isCommon ? copies[0] : undefined);
    if (reference !== undefined) return reference;

    const suffixes = [
      ...(relevant.length > 0 ? relevant : active).filter((group) => group !== Default).map(groupName),
      ...(settings.partial ? [settings.partial === 'deep' ? 'DeepPartial' : 'Partial'] : []),
      ...(hasPathRules ? ['Rules'] : []),
    ];
    const wanted = ownName && [ownName, ...suffixes.map((suffix) => suffix.replace(/[^\w.-]/g, '-'))].join('_');
    const name = this.freeName(
      wanted
        ? [
            ...(differs && this.style.isInUse?.(wanted) ? [] : [wanted]),
            ...(isResult ? [`${wanted}_Result`] : []),
            `${wanted}_${place}`,
          ]
        : [place],
    );
    // The definition is registered before its properties are walked, since they may lead back to it.
    const created = this.style.referenceTo(name, this.shapes.size);
    this.references.set(placedKey, created);
    if (settings.isInDefinition) copies.push(created);
    this.shapes.set(name, undefined);
    this.nested.run(() => {
      const shape = this.objectShape(model, { ...settings, place: name, isInDefinition: true }, addedTag);
      this.shapes.set(name, { ...shape, isVariant: suffixes.length > 0 });
    });
    return created;
  }

  private ownNameOf({ kind, type }: CascadeTarget, { structureName }: ClassModel): string | undefined {
    if (typeof kind === 'object' && kind.label) return kind.label;
    if (type) return (this.style.nameOf ?? nameOf)(type);
    return structureName === 'Object' ? undefined : structureName;
  }

  /**
   * The first wanted name that is free, or else the last one with a number. Only the members of a union or a tuple need
   * a number, since they share their place.
   */
  private freeName(wanted: readonly string[]): string {
    const last = wanted.at(-1) as string;
    let name = wanted.find((candidate) => !this.shapes.has(candidate)) ?? last;
    for (let count = 2; this.shapes.has(name); count++) name = `${last}_${count}`;
    return name;
  }

  private objectShape(
    model: ClassModel,
    settings: SchemaSettings,
    tag: Tag | undefined,
  ): Omit<ObjectShape, 'isVariant'> {
    const selects = (use: Use): boolean => runsIn(model, use, settings.passes);
    const isResult = settings.provenance !== 'input';
    const at = (key: string): SchemaSettings => ({ ...settings, place: `${settings.place}_${key}` });
    const defaults = model.type && !settings.partial ? defaultsOf(model.type) : undefined;
    const properties = new Map<string, Shape>();
    for (const { key, element, getter, partial, optional: mayBeAbsent } of model.properties.values()) {
      // A getter is left out, since a client cannot set it.
      if (getter && key !== tag?.property) continue;
      const shape = this.shapeIn(element, at(key), selects);
      const fallback = partial ? undefined : defaults?.get(key);
      const isFilledIn = fallback !== undefined && !isResult;
      const optional = shape.optional || mayBeAbsent || settings.partial !== false || isFilledIn;
      const schema = element.sensitive || model.self.sensitive ? shape.schema : { ...shape.schema, ...fallback };
      properties.set(
        isResult ? key : (element.inputKey ?? key),
        key === tag?.property ? allOf([shape, tagShape(tag)]) : { ...shape, schema, optional },
      );
    }
    const otherKeys = otherKeysOf(model);
    const whole = this.shapeIn(model.self, settings, selects).schema;
    return {
      model,
      properties,
      whole,
      isResult,
      dropsUnknown: settings.isInStrippedResult && settings.unknownProperties !== 'keep' && !otherKeys,
      isPartial: settings.partial !== false,
      rejectsUnknown: settings.unknownProperties === 'reject' && (!otherKeys || model.keyPatterns !== undefined),
      otherKeys: otherKeys && schemaOf(this.shapeIn(otherKeys, at('value'), selects)),
      keyPatterns:
        model.keyPatterns &&
        Object.fromEntries(
          model.keyPatterns.map(({ key, element }) => [
            key.pattern,
            schemaOf(this.shapeIn(element, at('value'), selects)),
          ]),
        ),
    };
  }
}

/** Input and results share a definition, unless a default, a cleaning decorator or an ORM makes them differ. */
function differsAsResult({ type, properties }: ClassModel): boolean {
  const defaults = type ? defaultsOf(type) : undefined;
  const differs = ({ inputKey, cleaners = [], nodes }: Element): boolean =>
    inputKey !== undefined ||
    cleaners.some(({ definition }) => definition.cleaning?.parses) ||
    nodes.some(
      (node) => (node.kind === 'check' && useFor('result', node.use) !== node.use) || innerElements(node).some(differs),
    );
  return [...properties.values()].some(
    ({ key, element }) => differs(element) || (defaults?.has(key) && refusesUndefined(element)),
  );
}

/** Whether the variant's own type says all that the tag would add, so that it needs no definition of its own. */
function declaresTag({ properties }: ClassModel, { property }: Tag, { partial }: SchemaSettings): boolean {
  const { element, optional } = properties.get(property) ?? {};
  return element?.declared?.type.kind === 'literals' && !element.declared.optional && !optional && !partial;
}

function tagShape({ values }: Tag): Shape {
  const schema = { ...(values.every((value) => typeof value === 'string') && { type: 'string' }), enum: values };
  return { ...anything, schema, nullable: false, optional: false };
}
