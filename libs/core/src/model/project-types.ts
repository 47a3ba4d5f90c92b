import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { type Instance, sampleOf } from '../shared/sample.js';
import { findDeclarations } from '../declarations/declarations.js';
import type {
  Declared,
  DeclaredMethod,
  DeclaredProperty,
  DeclaredType,
  ObjectKind,
  Structure,
} from '../declarations/declared-type.js';
import { levelsOf } from '../declarations/lineage.js';
import type { Template } from '../declarations/template.js';
import type { ClassEntry, PropertyEntry, TypeEntry, TypeTable, TypeUse } from '../declarations/type-table.js';
import { borrowedPresence, type EntityKnowledge, entityPresence } from '../declarations/typeorm/entity-presence.js';
import { applyType } from '../elements/declared-uses.js';
import { buildStructureModel as buildModel } from './structure-model.js';
import { methodLevelsOf } from '../declarations/contracts.js';

/** What the table cannot say of a class. */
export interface ClassKnowledge {
  readonly isValueClass: (type: Class) => boolean;
  readonly hasRules?: (type: Class) => boolean;
  /** By default what TypeORM's decorators say. */
  readonly entities?: EntityKnowledge;
}

const samples = new WeakMap<Class, Instance>();

/** The declared types of a project's classes: a type table with its classes loaded. Types are linked on first use. */
export class ProjectTypes {
  private readonly entries = new Map<object, ClassEntry>();
  private readonly linked = new Map<number, DeclaredType>();
  private readonly unlinked: number[] = [];
  private readonly aliases = new Map<number, Structure>();

  /** `classes` has the order of the table's. */
  constructor(
    private readonly table: TypeTable,
    private readonly classes: readonly Class[],
    private readonly knowledge: ClassKnowledge,
  ) {
    table.classes.forEach((entry, index) => this.entries.set(this.classAt(index).prototype as object, entry));
  }

  with(knowledge: Partial<ClassKnowledge>): ProjectTypes {
    return new ProjectTypes(this.table, this.classes, { ...this.knowledge, ...knowledge });
  }

  /** Whether `propertiesOf` has all the public properties of the class. */
  describes(type: Class): boolean {
    if (this.entries.get(type.prototype as object)?.properties) return true;
    const sources = findDeclarations(type.prototype as object)?.derivations ?? [];
    return sources.length > 0 && sources.every(({ source }) => this.describes(source));
  }

  /**
   * Warns of a directly validated class that the table lacks. The build cannot have seen it if nothing else refers to
   * it.
   */
  warningsOfRoot(type: Class): DeclarationWarning[] {
    if (this.describes(type) || this.knowledge.isValueClass(type) || this.table.prebuilt?.includes(type.name))
      return [];
    return [
      {
        code: 'missing-types',
        since: '0.3',
        location: nameOf(type),
        problem: 'it is validated, but the declared types do not have it, so its own types are not enforced',
        remedy:
          'Put a constraint, if only @Valid(), on one of its properties, export it from a file that the application imports, and build again',
      },
    ];
  }

  knows(type: Class): boolean {
    const entry = this.entries.get(type.prototype as object);
    return (entry !== undefined && !entry.onlyNames) || (this.table.prebuilt?.includes(type.name) ?? false);
  }

  /** A class that is made at run time, as by `PartialOf`, has the properties that it took from others. */
  propertiesOf(type: Class): ReadonlyMap<string, DeclaredProperty> {
    // A value type has no declared properties, since its fields are internal.
    if (this.knowledge.isValueClass(type)) return new Map();
    const own = this.entries.get(type.prototype as object)?.properties;
    if (own) return this.properties(own, type);
    return new Map(
      levelsOf(type).flatMap(({ prototype, keeps, partial }) =>
        [...this.properties(this.entries.get(prototype)?.properties ?? [], type)]
          .filter(([key]) => keeps(key))
          .map(([key, property]) => [key, partial ? { ...property, optional: true, partial } : property] as const),
      ),
    );
  }

  methodOf(type: Class, name: string): DeclaredMethod | undefined {
    const method = methodLevelsOf(type)
      .map(({ prototype }) => this.entries.get(prototype)?.methods ?? {})
      .findLast((methods) => Object.hasOwn(methods, name))?.[name];
    if (!method) return undefined;
    const { parameters, returns, result } = method;
    return {
      parameters: parameters.map((use) => this.use(use)),
      returns: this.use(returns),
      result: result && this.use(result),
    };
  }

  /** The written names in each implementation of a method, from the furthest ancestor down to this prototype. */
  parameterNamesOf(prototype: object, name: string): readonly (readonly string[])[] | undefined {
    const names = this.entries.get(prototype)?.parameterNames;
    return names && Object.hasOwn(names, name) ? names[name] : undefined;
  }

  private classAt(index: number): Class {
    return this.classes[index] as Class;
  }

  private properties(entries: readonly PropertyEntry[], owner?: Class): Map<string, DeclaredProperty> {
    const presenceOf = owner && (this.knowledge.entities ?? entityPresence)(owner);
    const hidesDefaults = owner && this.entries.get(owner.prototype as object)?.hidesDefaults;
    const sample = hidesDefaults && getOrCreate(samples, owner, () => sampleOf(owner)[1]);
    return new Map(
      entries.map((entry) => {
        const from = (entry.from ?? []).map((index) => this.classAt(index));
        const ownPresence =
          presenceOf?.(entry.key) ?? from.map((type) => borrowedPresence(type, entry.key)).find(Boolean);
        const hasDefault = sample && Object.getOwnPropertyDescriptor(sample, entry.key)?.value !== undefined;
        const use = this.use(hasDefault ? { ...entry, optional: true } : entry);
        return [entry.key, { ...use, ownPresence, from, partial: entry.partial ?? false }];
      }),
    );
  }

  private use({ type, optional, nullable }: TypeUse): Declared {
    return { type: this.type(type), optional: optional ?? false, nullable: nullable ?? false, applyTo: applyType };
  }

  /**
   * The type at an index of the table. It is filled in through a queue and not by recursion, since its parts may lead
   * back to it, and generated types can nest thousands deep.
   */
  private type(index: number): DeclaredType {
    const known = this.linked.get(index);
    if (known) return known;
    const type = {} as DeclaredType;
    this.linked.set(index, type);
    if (this.unlinked.push(index) > 1) return type;
    for (const next of this.unlinked) {
      Object.assign(this.linked.get(next) as DeclaredType, this.link(this.table.types[next] as TypeEntry));
    }
    this.unlinked.length = 0;
    return type;
  }

  /** A member of a list that holds itself. It goes behind an alias if it could lead back to the list. */
  private aliased(use: TypeUse): Declared {
    const declared = this.use(use);
    const { kind } = this.table.types[use.type] as TypeEntry;
    if (!['array', 'set', 'map', 'tuple', 'union'].includes(kind)) return declared;
    const type = getOrCreate(this.aliases, use.type, (): Structure => ({
      kind: 'structure',
      name: 'Object',
      class: undefined,
      properties: new Map(),
      rest: undefined,
      aliasOf: { ...declared, optional: true, nullable: true },
      buildModel,
    }));
    return { ...declared, type };
  }

  private link(entry: TypeEntry): DeclaredType {
    const recurs = 'holdsItself' in entry && entry.kind !== 'object';
    const memberOf = (use: TypeUse): Declared => (recurs ? this.aliased(use) : this.use(use));
    const rest = 'rest' in entry && entry.rest ? memberOf(entry.rest) : undefined;
    switch (entry.kind) {
      case 'class': {
        const type = this.classAt(entry.class);
        const { name, properties } = this.table.classes[entry.class] as ClassEntry;
        if (this.knowledge.isValueClass(type)) return { kind: 'value', class: type };
        if (!(entry.properties ?? properties) && !hasConstrainedProperties(type))
          return { kind: 'opaque', class: type, hasRules: () => this.knowledge.hasRules?.(type) ?? false };
        if (!entry.properties) return { kind: 'class', class: type };
        return {
          kind: 'structure',
          name,
          label: entry.label,
          class: type,
          properties: this.properties(entry.properties, type),
          rest,
          buildModel,
        };
      }
      case 'object': {
        const { name = 'Object', properties, holdsItself } = entry;
        const patterns = entry.patterns?.map(({ key, member }) => ({ key, member: this.use(member) }));
        const hasOneType = patterns?.every(({ member }) => member.type === rest?.type) ?? true;
        if (rest && properties.length === 0 && hasOneType && !holdsItself) {
          return { kind: 'record', key: patterns && keyOf(patterns.map(({ key }) => key)), member: rest };
        }
        return {
          kind: 'structure',
          name,
          label: entry.label,
          class: undefined,
          properties: this.properties(properties),
          rest,
          patterns,
          buildModel,
        };
      }
      case 'array':
      case 'set':
        return { kind: entry.kind, member: memberOf(entry.member) };
      case 'map':
        return { kind: 'map', key: memberOf(entry.key), member: memberOf(entry.member) };
      case 'tuple':
        return { kind: 'tuple', members: entry.members.map(memberOf), rest };
      case 'union': {
        const { members, tag } = entry;
        if (tag === undefined) return { kind: 'union', members: members.map((member) => this.type(member)) };
        return { kind: 'tagged', tag, variants: new Map(members.flatMap((member) => this.variants(member, tag))) };
      }
      default:
        return entry;
    }
  }

  /**
   * The tag values of one member of a union. They are read from the table, since the member's type may not be linked
   * yet.
   */
  private variants(member: number, tag: string): [string, ObjectKind][] {
    const { types, classes } = this.table;
    const entry = types[member] as Extract<TypeEntry, { kind: 'class' | 'object' }>;
    const isBare = entry.kind === 'class' && !entry.properties;
    const properties = isBare ? classes[entry.class]?.properties : entry.properties;
    const literals = types[properties?.find(({ key }) => key === tag)?.type ?? -1];
    const variant = isBare ? this.classAt(entry.class) : (this.type(member) as ObjectKind);
    return (literals?.kind === 'literals' ? literals.values : []).map((value) => [String(value), variant]);
  }
}

/** The keys of a record, which match one of its templates. */
function keyOf(templates: readonly Template[]): Declared {
  const members = templates.map((template): DeclaredType => ({ kind: 'string', template }));
  const type: DeclaredType = members.length > 1 ? { kind: 'union', members } : (members[0] as DeclaredType);
  return { type, optional: true, nullable: true, applyTo: applyType };
}

/** A library's class with methods counts as data if our decorators say so. */
function hasConstrainedProperties(type: Class): boolean {
  return levelsOf(type).some(({ prototype }) => findDeclarations(prototype)?.properties.size);
}
