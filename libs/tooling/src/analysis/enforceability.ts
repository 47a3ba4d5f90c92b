import type TS from 'typescript';
import { addNew, getOrCreate } from '../../../core/src/internal.js';
import type { Decorators } from './decorators.js';
import type { Libraries } from './libraries/libraries.js';
import type { TypeProperty } from './shapes/properties.js';
import type { TypeShape, Shapes } from './shapes/shapes.js';
import { declaringClassOf } from './members.js';
import type { Slot } from './slot.js';

/** A type, somewhere beneath an element, that cannot be enforced. */
export interface Obstacle {
  /** From the element, such as `.lines[].save`. */
  readonly path: string;
  readonly types: readonly TS.Type[];
  readonly reason: string;
  readonly remedy?: string;
  /** The type is a library's, or is inside a library's container with no property between the two. */
  readonly isFromLibrary?: boolean;
}

/** Only a generic that makes a new type at each level takes this many steps without passing a new declaration. */
const mostRepeats = 100;
const endless = 'expands without end';

/** What a slot holds, without following properties: the objects in it with their paths, or else an obstacle. */
interface Contents {
  readonly objects: readonly (readonly [path: string, type: TS.Type])[];
  readonly obstacle?: Obstacle;
}

/** One slot on the current path of the search. */
interface Level {
  readonly path: string;
  readonly property?: TypeProperty;
  /** How many levels in a row have had a property whose declaration was already on the path. */
  readonly repeats: number;
  readonly next: Iterator<readonly [path: string, property: TypeProperty], void>;
}

/**
 * Looks for obstacles before anything is written, so that the table never holds half a type. An obstacle that a library
 * causes is excused: the property that holds it stays unchecked.
 */
export class Enforceability {
  private readonly clear = { near: new Set<TS.Type>(), far: new Set<TS.Type>() };
  private readonly contents = new WeakMap<Slot, Contents>();
  private readonly endlessProperties = new Set<unknown>();
  private readonly recursiveContainers = new Set<TS.Type>();

  constructor(
    private readonly shapes: Shapes,
    private readonly decorators: Decorators,
    private readonly libraries: Libraries,
  ) {}

  /**
   * The first obstacle at or beneath a slot. `near` skips excused properties, and stops at the project's own classes,
   * whose properties are reported with those classes. `far` does neither.
   */
  obstacleIn(start: Slot, reach: 'near' | 'far'): Obstacle | undefined {
    const { obstacle } = this.contentsOf(start);
    if (obstacle) return obstacle;
    const seen = new Set<TS.Type>();
    // The search keeps its own stack, since generated types can be nested thousands deep.
    const levels: Level[] = [{ path: '', repeats: 0, next: this.propertiesIn(start, reach, seen) }];
    // The declarations of the properties on the path. Each was added by a level whose `repeats` is 0.
    const origins = new Set<unknown>();
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const { done, value } = level.next.next();
      if (done) {
        levels.pop();
        if (level.property && level.repeats === 0) origins.delete(propertyOriginOf(level.property));
        continue;
      }
      const [step, property] = value;
      if (this.isAllowed(property) || (reach === 'near' && this.excuseOf(property))) continue;
      const path = level.path + step;
      const { obstacle: found, objects } = this.contentsOf(property.slot);
      if (found) return { ...found, path: path + found.path, isFromLibrary: false };
      if (objects.every(([, type]) => seen.has(type) || this.clear[reach].has(type))) continue;

      const isRepeat = !addNew(origins, propertyOriginOf(property));
      const repeats = isRepeat ? level.repeats + 1 : 0;
      if (repeats > mostRepeats) {
        const libraryProperty = levels.slice(-mostRepeats).find((above) => above.property?.isFromLibrary)?.property;
        if (reach === 'far' || !libraryProperty) return { path: '', types: start.alternatives, reason: endless };
        this.endlessProperties.add(propertyOriginOf(libraryProperty));
        return this.obstacleIn(start, reach);
      }
      levels.push({ path, property, repeats, next: this.propertiesIn(property.slot, reach, seen) });
    }
    for (const type of seen) this.clear[reach].add(type);
    return undefined;
  }

  /** The obstacle for which a property stays unchecked, if a library causes it. */
  excuseOf(property: TypeProperty): Obstacle | undefined {
    const { slot, isFromLibrary } = property;
    if (isFromLibrary && this.endlessProperties.has(propertyOriginOf(property))) {
      return { path: '', types: slot.alternatives, reason: endless };
    }
    const { obstacle } = this.contentsOf(slot);
    return isFromLibrary || obstacle?.isFromLibrary ? obstacle : undefined;
  }

  /** A lazy relation of TypeORM needs no `@Allow()`: reading it would run a query. */
  isAllowed({ declarations, slot }: TypeProperty): boolean {
    if (!declarations.some(declaringClassOf)) return false;
    const marks = this.decorators.on(declarations);
    const isPromise = slot.alternatives.some((type) => type.getSymbol()?.name === 'Promise');
    return marks.has('allow') || (marks.has('relation') && isPromise);
  }

  /** Whether the type is the record or list at which a cycle without any property is cut. */
  holdsItself(type: TS.Type): boolean {
    return this.recursiveContainers.has(type);
  }

  private *propertiesIn(slot: Slot, reach: 'near' | 'far', seen: Set<TS.Type>): Level['next'] {
    for (const [path, type] of this.contentsOf(slot).objects) {
      if (this.clear[reach].has(type) || !addNew(seen, type)) continue;
      const shape = this.shapes.of(type);
      if (shape.kind === 'class' && reach === 'near' && shape.isOwn && !shape.hasTypeArguments) continue;
      for (const property of ('properties' in shape && shape.properties) || [])
        yield [`${path}.${property.key}`, property];
      if (shape.kind === 'object' && shape.otherKeys) yield [`${path}[]`, shape.otherKeys];
    }
  }

  private contentsOf(slot: Slot): Contents {
    return getOrCreate(this.contents, slot, () => this.readContents(slot));
  }

  private readContents(start: Slot): Contents {
    const objects: [string, TS.Type][] = [];
    const entered = new Set<TS.Type>();
    const { size } = this.recursiveContainers;
    const search = (slot: Slot, path: string, above: readonly TS.Type[]): Obstacle | undefined => {
      for (const type of slot.alternatives) {
        const way = [...above, type];
        const blame = (obstacle: Pick<Obstacle, 'reason' | 'remedy'>): Obstacle => ({
          ...obstacle,
          path,
          types: [type],
          isFromLibrary: way.some((link) => this.libraries.declareType(link)),
        });
        const shape = this.shapes.of(type);
        if (shape.kind === 'unenforceable') return blame(shape);
        if (above.length > mostRepeats) return { ...blame({ reason: endless }), path: '', types: start.alternatives };
        if (above.includes(type)) {
          const record = way.slice(way.indexOf(type)).find((link) => this.shapes.of(link).kind === 'object');
          this.recursiveContainers.add(record ?? type);
          continue;
        }
        if (!addNew(entered, type)) continue;
        const members = shape.kind === 'object' && this.recursiveContainers.has(type) ? [] : membersOf(shape);
        if (members.length === 0 && 'properties' in shape) objects.push([path, type]);
        for (const [step, inner] of members) {
          const obstacle = search(inner, path + step, way);
          if (obstacle) return obstacle;
        }
      }
      return undefined;
    };
    const obstacle = search(start, '', []);
    // If a cycle was found, the search runs again. It now stops at a record in that cycle, as at any object.
    return this.recursiveContainers.size > size ? this.readContents(start) : { objects, obstacle };
  }
}

/** A property's declaration, which is the same for all instantiations of a generic. */
export function propertyOriginOf({ declarations, key }: TypeProperty): unknown {
  return declarations[0] ?? key;
}

/** The slots of a list, a map or a record. */
export function membersOf(shape: TypeShape): [step: string, slot: Slot][] {
  const slots: [string, Slot][] = [];
  if ('key' in shape) slots.push(['<key>', shape.key]);
  if ('member' in shape) slots.push(['[]', shape.member]);
  if ('members' in shape) shape.members.forEach((member, index) => slots.push([`[${index}]`, member]));
  if (shape.kind === 'tuple' && shape.rest) slots.push(['[]', shape.rest]);
  if (shape.kind === 'object' && shape.otherKeys && shape.properties.length === 0)
    slots.push(['[]', shape.otherKeys.slot]);
  return slots;
}
