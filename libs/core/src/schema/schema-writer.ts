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
import type { CascadeNode, ClassModel, Element, UnknownProperties, Use } from '../elements/element.js';
import { otherKeysOf } from '../model/structure-model.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { defaultsOf } from './defaults.js';
import { elementShape } from './element-shape.js';
import type { ObjectShape } from './object-schema.js';
import { groupsNamedIn, type NamedGroups } from './schema-groups.js';
import { allOf, anything, schemaOf, type Shape } from './shape.js';

export interface SchemaStyle {
  /** `position` counts the definitions in the order in which they are met. */
  readonly referenceTo: (name: string, position: number) => string;
  readonly nameOf?: (type: Class) => string;
  /** Adds OpenAPI's `discriminator` beside `oneOf`. */
  readonly marksDiscriminators?: boolean;
}

/** What an object inherits from the way it was reached. */
interface SchemaSettings extends CascadeSettings {
  readonly passes: Passes;
}

interface Tag {
  readonly property: string;
  readonly values: readonly unknown[];
}

/** Describes elements, and collects a named definition for each kind of object that they lead to. */
export class SchemaWriter {
  private readonly shapes = new Map<string, ObjectShape | undefined>();
  private readonly references = new WeakMap<object, Map<string, string>>();
  private readonly namedGroups = new WeakMap<ClassModel, NamedGroups>();

  constructor(
    private readonly catalog: Catalog,
    private readonly unknownProperties: UnknownProperties,
    private readonly style: SchemaStyle,
  ) {}

  get definitions(): ReadonlyMap<string, ObjectShape> {
    return this.shapes as ReadonlyMap<string, ObjectShape>;
  }

  shapeOf(element: Element, groups: readonly Group[] | undefined): Shape {
    const settings = { passes: passesOf(groups), partial: false, unknownProperties: this.unknownProperties };
    return this.shapeIn(element, settings, (use) => settings.passes.some((active) => isIn(use, active)));
  }

  private shapeIn(element: Element, settings: SchemaSettings, selects: (use: Use) => boolean): Shape {
    return elementShape(element, { selects, cascade: (node) => this.cascade(node, settings) });
  }

  private cascade(node: CascadeNode, outer: SchemaSettings): JsonSchema | undefined {
    const passes = passesBeneath(node, outer.passes);
    if (passes.length === 0) return undefined;
    const cascade = followCascade(this.catalog, node, outer);
    const { tagProperty: property, targets, byTag } = cascade;
    const settings: SchemaSettings = { ...cascade.settings, passes };
    if (property === undefined) {
      const [target] = targets;
      const isDescribed = target.kind !== undefined || target.model().properties.size > 0;
      return isDescribed ? { $ref: this.define(node, target, settings) } : { type: 'object' };
    }

    const mapping = [...byTag].map(
      ([tag, target]) => [tag, this.define(node, target, settings, { property, values: tagValuesOf(target) })] as const,
    );
    const marker = { discriminator: { propertyName: tagInputKeyOf(cascade), mapping: Object.fromEntries(mapping) } };
    const oneOf = [...new Set(mapping.map(([, reference]) => reference))].map(($ref) => ({ $ref }));
    return { oneOf, ...(this.style.marksDiscriminators && marker) };
  }

  private define(node: CascadeNode, target: CascadeTarget, settings: SchemaSettings, tag?: Tag): string {
    const { type } = target;
    const model = target.model();
    const hasPathRules = !node.classRules || node.overlay !== undefined;
    const named = getOrCreate(this.namedGroups, model, () => groupsNamedIn(this.catalog, model));
    const active = unique(settings.passes.flatMap((groups) => [...groups]));
    const relevant = [...named.groups].filter((group) => active.includes(group));
    const together = named.limitsCascades && settings.passes.length > 1 && passesKey(settings.passes);
    const strictness = settings.unknownProperties === 'reject';
    const key = JSON.stringify([groupsKey(relevant), together, settings.partial, strictness, tag]);
    const known = getOrCreate(this.references, target.kind && !hasPathRules ? target.kind : model, () => new Map());
    const reference = known.get(key);
    if (reference !== undefined) return reference;

    const suffixes = [
      ...(relevant.length > 0 ? relevant : active).filter((group) => group !== Default).map(groupName),
      ...(settings.partial ? [settings.partial === 'deep' ? 'DeepPartial' : 'Partial'] : []),
      ...(hasPathRules ? ['Rules'] : []),
    ];
    const name = this.freeName(
      type ? (this.style.nameOf ?? nameOf)(type) : (model.structureName ?? 'Object'),
      suffixes,
    );
    // Entered before its properties are walked, which may lead back to it.
    const created = this.style.referenceTo(name, this.shapes.size);
    known.set(key, created);
    this.shapes.set(name, undefined);
    this.shapes.set(name, { ...this.objectShape(model, settings, tag), isVariant: suffixes.length > 0 });
    return created;
  }

  private freeName(base: string, suffixes: readonly string[]): string {
    const wanted = [base, ...suffixes.map((suffix) => suffix.replace(/[^\w.-]/g, '-'))].join('_');
    let name = wanted;
    for (let count = 2; this.shapes.has(name); count++) name = `${wanted}_${count}`;
    return name;
  }

  private objectShape(
    model: ClassModel,
    settings: SchemaSettings,
    tag: Tag | undefined,
  ): Omit<ObjectShape, 'isVariant'> {
    const selects = (use: Use): boolean => runsIn(model, use, settings.passes);
    const defaults = model.type && !settings.partial ? defaultsOf(model.type) : undefined;
    const properties = new Map<string, Shape>();
    for (const { key, element, getter, partial, optional: mayBeAbsent } of model.properties.values()) {
      // What a class computes is no input.
      if (getter && key !== tag?.property) continue;
      const shape = this.shapeIn(element, settings, selects);
      const fallback = partial ? undefined : defaults?.get(key);
      const optional = shape.optional || mayBeAbsent || settings.partial !== false || fallback !== undefined;
      const schema = element.sensitive || model.self.sensitive ? shape.schema : { ...shape.schema, ...fallback };
      properties.set(
        element.inputKey ?? key,
        key === tag?.property ? allOf([shape, tagShape(tag)]) : { ...shape, schema, optional },
      );
    }
    const otherKeys = otherKeysOf(model);
    const whole = this.shapeIn(model.self, settings, selects).schema;
    return {
      model,
      properties,
      whole,
      isPartial: settings.partial !== false,
      rejectsUnknown: settings.unknownProperties === 'reject' && !otherKeys,
      otherKeys: otherKeys && schemaOf(this.shapeIn(otherKeys, settings, selects)),
    };
  }
}

function tagShape({ values }: Tag): Shape {
  const schema = { ...(values.every((value) => typeof value === 'string') && { type: 'string' }), enum: values };
  return { ...anything, schema, nullable: false, optional: false };
}
