import type TS from 'typescript';
import { getOrCreate, type PropertyEntry, type TypeEntry } from '../../../../core/src/internal.js';
import { closure } from '../application.js';
import { type Enforceability, membersOf } from '../enforceability.js';
import type { TypeProperty } from '../shapes/properties.js';
import type { TypeShape, Shapes } from '../shapes/shapes.js';
import { slotOf } from '../slot.js';
import { type TableParts, TypeList } from '../type-list.js';

export interface ResultTableParts extends TableParts {
  /** Whether values are checked against the class, so that the table has its properties. */
  isChecked(symbol: TS.Symbol): boolean;
}

/** How often a generic may be nested in itself. Only one that makes a new type at each level goes beyond this. */
const mostRepeats = 8;
const mostContainers = 100;

/**
 * Adds the types of handlers' results, which only describe and are not enforced. So an obstacle is not an error. The
 * properties of an unchecked class go into the type's entry, since in the class's entry they would be enforced
 * everywhere.
 */
export class ResultTypeList extends TypeList {
  private readonly looseShapes = new Map<TS.Type, TypeShape>();
  /** For each type, the type in whose entry it first occurred. */
  private readonly parents = new Map<TS.Type, TS.Type | undefined>();
  private current: TS.Type | undefined;

  constructor(
    checker: TS.TypeChecker,
    shapes: Shapes,
    enforceability: Enforceability,
    private readonly checked: TypeList,
    private readonly parts: ResultTableParts,
  ) {
    super(checker, shapes, enforceability, parts, checked.entries);
  }

  override find(type: TS.Type): number | undefined {
    return this.checked.find(type) ?? super.find(type);
  }

  protected override shapeOf(type: TS.Type): TypeShape {
    return getOrCreate(this.looseShapes, type, () => {
      if (this.checked.find(type) !== undefined) return this.shapes.of(type);
      this.parents.set(type, this.current);
      const shape = this.shapes.looseShapeOf(type);
      if (membersOf(shape).length > 0) return this.holdsItself(type) ? { kind: 'any' } : shape;
      // A generic that expands without end is cut off with an object that has no properties, so nothing of it is sent.
      return 'properties' in shape && this.repeatsOf(type) > mostRepeats ? { kind: 'object', properties: [] } : shape;
    });
  }

  protected override entryOf(type: TS.Type): TypeEntry {
    this.current = type;
    const entry = super.entryOf(type);
    const shape = this.shapeOf(type);
    const lacksProperties = shape.kind === 'class' && !shape.hasTypeArguments && !this.parts.isChecked(shape.symbol);
    if (entry.kind !== 'class' || !lacksProperties || !shape.properties) return entry;
    return { ...entry, properties: shape.properties.map((property) => this.property(property)) };
  }

  /** A lazy relation is described by what it resolves to. */
  protected override property({ key, slot, hasDefault }: TypeProperty): PropertyEntry {
    const awaited = slot.alternatives.map((type) => this.checker.getAwaitedType(type) ?? type);
    if (awaited.every((type, index) => type === slot.alternatives[index]))
      return { key, ...this.use(slot, hasDefault) };
    return { key, ...this.use(slotOf(this.checker, awaited, true)) };
  }

  private holdsItself(type: TS.Type): boolean {
    let budget = mostContainers;
    const inside = (container: TS.Type): TS.Type[] =>
      budget-- > 0 ? membersOf(this.shapes.of(container)).flatMap(([, slot]) => slot.alternatives) : [];
    return closure(inside(type), inside).has(type) || budget < 0;
  }

  private repeatsOf(type: TS.Type): number {
    let repeats = 0;
    for (let link = this.parents.get(type); link; link = this.parents.get(link)) {
      if (link.getSymbol() === type.getSymbol()) repeats++;
    }
    return repeats;
  }
}
