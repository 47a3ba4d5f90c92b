import type TS from 'typescript';
import { getOrCreate, type PropertyEntry, type TypeEntry, type TypeUse } from '../../../core/src/internal.js';
import type { Enforceability } from './enforceability.js';
import type { TypeProperty } from './shapes/properties.js';
import type { ObjectTypeShape, TypeShape, Shapes } from './shapes/shapes.js';
import { genericNameOf } from './descriptions/generic-names.js';
import type { Slot } from './slot.js';
import { variantsOf } from './shapes/unions.js';

type ObjectEntry = Extract<TypeEntry, { kind: 'object' }>;

/** What types need from the rest of the table. */
export interface TableParts {
  /** The position of a class that values are checked against. */
  addDataClass(symbol: TS.Symbol): number;
  /** The positions of the classes whose constraints a property of an object type carries. */
  addSourceClasses(property: TypeProperty): number[];
  /** The use of a property that stays unchecked because of a library's type. Undefined for any other. */
  excused(property: TypeProperty): TypeUse | undefined;
}

/** The `types` of a table. It takes only slots in which `Enforceability` found no obstacle. */
export class TypeList {
  protected readonly positions = new Map<TS.Type | string, number>();
  private readonly slotPositions = new Map<Slot, number>();
  /**
   * The types that have a position but no entry yet. They are queued, since generated types can be nested thousands
   * deep.
   */
  private readonly unwritten: TS.Type[] = [];

  constructor(
    protected readonly checker: TS.TypeChecker,
    protected readonly shapes: Shapes,
    private readonly enforceability: Enforceability,
    private readonly table: TableParts,
    readonly entries: TypeEntry[] = [],
  ) {}

  use(slot: Slot, hasDefault = false): TypeUse {
    return {
      type: getOrCreate(this.slotPositions, slot, () => this.positionOf(slot.alternatives)),
      ...((slot.optional || hasDefault) && { optional: true }),
      ...(slot.nullable && { nullable: true }),
    };
  }

  unchecked(): TypeUse {
    return { type: this.shared({ kind: 'any' }), optional: true, nullable: true };
  }

  /** For an element that stays unchecked because of a library's type, even under `@Valid()`. */
  excused(): TypeUse {
    return { ...this.unchecked(), type: this.shared({ kind: 'any', excused: true }) };
  }

  /** Writes the entries that uses refer to, which may add classes to the table. */
  writeEntries(): void {
    for (const type of this.unwritten) {
      const mark = this.enforceability.holdsItself(type) && { holdsItself: true as const };
      this.entries[this.positions.get(type) as number] = { ...this.entryOf(type), ...mark };
    }
    this.unwritten.length = 0;
  }

  /** For an element that has `@Allow()`: its type if all of it can be enforced. */
  useIfEnforceable(slot: Slot, hasDefault = false): TypeUse {
    return this.enforceability.obstacleIn(slot, 'far') ? this.unchecked() : this.use(slot, hasDefault);
  }

  /** The position of a type that is in the list. */
  find(type: TS.Type): number | undefined {
    return this.positions.get(type);
  }

  protected shapeOf(type: TS.Type): TypeShape {
    return this.shapes.of(type);
  }

  private positionOf(alternatives: readonly TS.Type[]): number {
    const shapes = alternatives.map((type) => this.shapeOf(type));
    if (shapes.some(({ kind }) => kind === 'any')) return this.shared({ kind: 'any', written: true });
    const values = [...new Set(shapes.flatMap((shape) => (shape.kind === 'literal' ? [shape.value] : [])))];
    const isBoolean = values.length === 2 && values.every((value) => typeof value === 'boolean');
    const members =
      values.length > 0 ? [this.shared(isBoolean ? { kind: 'boolean' } : { kind: 'literals', values })] : [];
    const { tag, types: variants = [] } = variantsOf(this.shapes, alternatives) ?? {};
    if (tag !== undefined) {
      members.push(this.shared({ kind: 'union', members: variants.map((type) => this.positionOfOne(type)), tag }));
    }
    for (const type of alternatives) {
      if (this.shapeOf(type).kind !== 'literal' && !variants.includes(type)) members.push(this.positionOfOne(type));
    }
    const distinct = [...new Set(members)];
    return distinct.length > 1
      ? this.shared({ kind: 'union', members: distinct })
      : (members[0] ?? this.shared({ kind: 'never' }));
  }

  protected positionOfOne(type: TS.Type): number {
    const shape = this.shapeOf(type);
    const known = this.find(type);
    if (known !== undefined) return known;
    if (shape.kind === 'string' || Object.keys(shape).length === 1) return this.shared(shape as TypeEntry);
    // The position is taken first, since the type may contain itself.
    const position = this.entries.push({ kind: 'never' }) - 1;
    this.positions.set(type, position);
    this.unwritten.push(type);
    return position;
  }

  protected entryOf(type: TS.Type): TypeEntry {
    const shape = this.shapeOf(type);
    const label = 'properties' in shape && shape.properties?.length ? genericNameOf(this.checker, type) : undefined;
    switch (shape.kind) {
      case 'array':
      case 'set':
        return { kind: shape.kind, member: this.use(shape.member) };
      case 'map':
        return { kind: 'map', key: this.use(shape.key), member: this.use(shape.member) };
      case 'tuple':
        return {
          kind: 'tuple',
          members: shape.members.map((member) => this.use(member)),
          ...(shape.rest && { rest: this.use(shape.rest) }),
        };
      case 'object': {
        const properties = shape.properties.map((property) => {
          const from = this.table.addSourceClasses(property);
          return {
            ...this.property(property),
            ...(from.length > 0 && { from, ...(property.isMadeOptional && { partial: true as const }) }),
          };
        });
        return {
          kind: 'object',
          ...(shape.name && { name: shape.name }),
          ...(label && { label }),
          properties,
          ...this.indexSignatures(shape),
        };
      }
      case 'class': {
        const properties = shape.hasTypeArguments && shape.properties?.map((property) => this.property(property));
        return {
          kind: 'class',
          class: this.table.addDataClass(shape.symbol),
          ...(properties && { properties }),
          ...(label && { label }),
        };
      }
      default:
        throw new Error(`A type of the kind "${shape.kind}" has no entry of its own`);
    }
  }

  private indexSignatures({ otherKeys, patterns }: ObjectTypeShape): Pick<ObjectEntry, 'rest' | 'patterns'> {
    if (!otherKeys) return {};
    const excused = this.table.excused(otherKeys);
    return {
      rest: excused ?? this.use(otherKeys.slot),
      ...(patterns && { patterns: patterns.map(({ key, member }) => ({ key, member: excused ?? this.use(member) })) }),
    };
  }

  protected property(property: TypeProperty): PropertyEntry {
    const { key, slot, hasDefault } = property;
    if (this.enforceability.isAllowed(property)) return { key, ...this.useIfEnforceable(slot, hasDefault) };
    return { key, ...(this.table.excused(property) ?? this.use(slot, hasDefault)) };
  }

  private shared(entry: TypeEntry): number {
    const key = JSON.stringify(entry, (_, value: unknown) => (typeof value === 'bigint' ? [`${value}`] : value));
    return getOrCreate(this.positions, key, () => this.entries.push(entry) - 1);
  }
}
