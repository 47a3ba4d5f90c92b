import type TS from 'typescript';
import { getOrCreate, type PropertyEntry, type TypeEntry, type TypeUse } from '../../../core/src/internal.js';
import type { Enforceability } from './enforceability.js';
import type { Property, Shape, Shapes } from './shapes.js';
import type { Slot } from './slot.js';
import { variantsOf } from './unions.js';

/** How types refer to the table's classes. */
export interface ClassPositions {
  /** The position of a class that values are checked against. */
  ofData(symbol: TS.Symbol): number;
  /** The positions of the classes whose constraints a property of an object type carries. */
  ofSources(property: Property): number[];
}

/** The `types` of a table. It takes only slots in which `Enforceability` found no obstacle. */
export class TypeList {
  readonly entries: TypeEntry[] = [];
  private readonly positions = new Map<TS.Type | string, number>();

  constructor(
    private readonly shapes: Shapes,
    private readonly enforceability: Enforceability,
    private readonly classes: ClassPositions,
  ) {}

  use(slot: Slot, hasDefault = false): TypeUse {
    return {
      type: this.positionOf(slot.alternatives),
      ...((slot.optional || hasDefault) && { optional: true }),
      ...(slot.nullable && { nullable: true }),
    };
  }

  unchecked(): TypeUse {
    return { type: this.shared({ kind: 'any' }), optional: true, nullable: true };
  }

  /** For an element that `@Allow()` excuses: its type if all of it can be enforced. */
  useIfEnforceable(slot: Slot, hasDefault = false): TypeUse {
    return this.enforceability.obstacleIn(slot, 'far') ? this.unchecked() : this.use(slot, hasDefault);
  }

  private positionOf(alternatives: readonly TS.Type[]): number {
    const shapes = alternatives.map((type) => this.shapes.of(type));
    if (shapes.some(({ kind }) => kind === 'any')) return this.shared({ kind: 'any' });
    const values = [...new Set(shapes.flatMap((shape) => (shape.kind === 'literal' ? [shape.value] : [])))];
    const isBoolean = values.length === 2 && values.every((value) => typeof value === 'boolean');
    const members =
      values.length > 0 ? [this.shared(isBoolean ? { kind: 'boolean' } : { kind: 'literals', values })] : [];
    const { tag, types: variants = [] } = variantsOf(this.shapes, alternatives) ?? {};
    if (tag !== undefined) {
      members.push(this.shared({ kind: 'union', members: variants.map((type) => this.positionOfOne(type)), tag }));
    }
    for (const type of alternatives) {
      if (this.shapes.of(type).kind !== 'literal' && !variants.includes(type)) members.push(this.positionOfOne(type));
    }
    const distinct = [...new Set(members)];
    return distinct.length > 1
      ? this.shared({ kind: 'union', members: distinct })
      : (members[0] ?? this.shared({ kind: 'never' }));
  }

  private positionOfOne(type: TS.Type): number {
    const shape = this.shapes.of(type);
    const known = this.positions.get(type);
    if (known !== undefined) return known;
    if (Object.keys(shape).length === 1) return this.shared(shape as TypeEntry);
    // The position is taken first, since the type may contain itself.
    const position = this.entries.push({ kind: 'never' }) - 1;
    this.positions.set(type, position);
    this.entries[position] = this.entryOf(shape);
    return position;
  }

  private entryOf(shape: Shape): TypeEntry {
    const rest = (slot: Slot | undefined): { rest?: TypeUse } => (slot ? { rest: this.use(slot) } : {});
    switch (shape.kind) {
      case 'array':
      case 'set':
        return { kind: shape.kind, member: this.use(shape.member) };
      case 'map':
        return { kind: 'map', key: this.use(shape.key), member: this.use(shape.member) };
      case 'tuple':
        return { kind: 'tuple', members: shape.members.map((member) => this.use(member)), ...rest(shape.rest) };
      case 'object': {
        const properties = shape.properties.map((property) => {
          const from = this.classes.ofSources(property);
          return {
            ...this.property(property),
            ...(from.length > 0 && { from, ...(property.isMadeOptional && { partial: true as const }) }),
          };
        });
        return { kind: 'object', ...(shape.name && { name: shape.name }), properties, ...rest(shape.rest) };
      }
      case 'class': {
        const properties = shape.hasTypeArguments && shape.properties?.map((property) => this.property(property));
        return { kind: 'class', class: this.classes.ofData(shape.symbol), ...(properties && { properties }) };
      }
      default:
        throw new Error(`A type of the kind "${shape.kind}" has no entry of its own`);
    }
  }

  private property(property: Property): PropertyEntry {
    const { key, slot, hasDefault } = property;
    const isAllowed = this.enforceability.isAllowed(property);
    return { key, ...(isAllowed ? this.useIfEnforceable(slot, hasDefault) : this.use(slot, hasDefault)) };
  }

  private shared(entry: TypeEntry): number {
    const key = JSON.stringify(entry, (_, value: unknown) => (typeof value === 'bigint' ? [`${value}`] : value));
    return getOrCreate(this.positions, key, () => this.entries.push(entry) - 1);
  }
}
