import { isRootPrototype } from '../../../shared/class.js';
import { getOrCreate } from '../../../shared/collections.js';
import { isDate, isMap, isObject, isSet, isTypedArray } from '../../../shared/value-types.js';

/** An object taken apart: equal objects have the same kind and equal parts. */
interface Contents {
  readonly kind: unknown;
  readonly parts: readonly unknown[];
  /** For a Set or Map, whose order does not count: the number of parts in each entry. */
  readonly entryLength?: 1 | 2;
}

interface Visit extends Contents {
  readonly object: object;
  readonly ids: number[];
}

/**
 * Gives each value a number, and deeply equal values the same number. It takes linear time. It keeps its own stack, so
 * nesting costs no call frames. The object that closes a cycle is equal only to itself.
 */
export class EqualityClasses {
  private readonly byValue = new Map<unknown, number>();
  private readonly byContents = new Map<string, number>();
  private readonly kinds = new Map<unknown, number>();
  private count = 0;

  idOf(value: unknown): number {
    const stack: Visit[] = [];
    const closesCycle = new Set<number>();
    const open = new Set<unknown>();
    const enter = (part: unknown): number | undefined => {
      const known = this.byValue.get(part);
      if (known !== undefined) {
        if (open.has(part)) closesCycle.add(known);
        return known;
      }
      const id = this.count++;
      this.byValue.set(part, id);
      const contents = isObject(part) ? contentsOf(part) : undefined;
      if (!contents) return id;
      open.add(part);
      stack.push({
        kind: contents.kind,
        parts: contents.parts,
        entryLength: contents.entryLength,
        object: part as object,
        ids: [],
      });
      return undefined;
    };
    let id = enter(value);
    for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
      if (id !== undefined) visit.ids.push(id);
      if (visit.ids.length < visit.parts.length) {
        id = enter(visit.parts[visit.ids.length]);
        continue;
      }
      stack.pop();
      open.delete(visit.object);
      id = this.byValue.get(visit.object) as number;
      if (!closesCycle.has(id)) this.byValue.set(visit.object, (id = this.idOfContents(visit)));
    }
    return id as number;
  }

  private idOfContents({ kind, ids, entryLength }: Visit): number {
    const kindId = getOrCreate(this.kinds, kind, () => this.kinds.size);
    const entries = entryLength === 2 ? ids.flatMap((id, at) => (at % 2 ? [] : [`${id}=${ids[at + 1]}`])) : ids;
    const key = `${kindId}:${(entryLength ? [...entries].sort() : entries).join()}`;
    return getOrCreate(this.byContents, key, () => this.count++);
  }
}

/** Undefined for an object whose state cannot be read, such as a Promise: it is equal only to itself. */
function contentsOf(object: object): Contents | undefined {
  if (Array.isArray(object)) return { kind: 'array', parts: object };
  if (isDate(object)) return { kind: 'date', parts: [object.getTime()] };
  if (isSet(object)) return { kind: 'set', parts: [...object], entryLength: 1 };
  if (isMap(object)) return { kind: 'map', parts: [...object].flat(), entryLength: 2 };
  if (isTypedArray(object)) return { kind: Object.prototype.toString.call(object), parts: Array.from(object) };
  const keys = Object.keys(object).sort();
  const prototype = Object.getPrototypeOf(object) as object | null;
  const isPlain = isRootPrototype(prototype);
  if (!isPlain && keys.length === 0) return undefined;
  const parts: unknown[] = [];
  for (const key of keys) {
    // A DTO's unset field is undefined or absent, depending on how the class was compiled.
    const part = (object as Record<string, unknown>)[key];
    if (part !== undefined) parts.push(key, part);
  }
  return { kind: isPlain ? 'object' : prototype, parts };
}

export function areDeeplyEqual(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return a === b;
  const classes = new EqualityClasses();
  return classes.idOf(a) === classes.idOf(b);
}
