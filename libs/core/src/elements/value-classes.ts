import type { JsonSchema } from '../constraints/definition.js';
import { inherits } from '../declarations/lineage.js';
import { type Class, isClass } from '../shared/class.js';
import { isDate, isObject } from '../shared/value-types.js';

/** A class whose instances are single values, such as an ObjectId or a Decimal, or wrap one, such as a lazy collection. */
export interface ValueClass<Instance = unknown> {
  /** The class. Where it is declared, any value but an instance is a `Type` violation. */
  readonly type: { readonly name: string; readonly prototype: Instance };
  /**
   * Makes an instance of a client's string or number; a throw or undefined refuses it. Without it no client can send one.
   * @example `parse: (input) => new Decimal(input)`
   */
  parse?(input: string | number): NoInfer<Instance> | undefined;
  /**
   * Longer text is a `Type` violation, and `parse` does not get it. By default 1000 for a decimal class (one that has
   * `toFixed`) and for text that spells a number. Other text has no limit by default.
   * @example `maxLength: 64`
   */
  readonly maxLength?: number;
  /**
   * What built-in constraints, `Each` and `@Valid` see; undefined skips them. By default they see the instance.
   * @example `unwrap: (time) => time.toJSDate()`
   */
  unwrap?(instance: Instance): unknown;
  /**
   * What a client sends, for JSON Schema and OpenAPI. By default a string or a number, if there is a `parse`.
   * @example `jsonSchema: { type: 'string', pattern: '^[0-9a-f]{24}$' }`
   */
  readonly jsonSchema?: JsonSchema;
}

/** The entry for a declared class, or for the nearest of its ancestors that has one. */
export function valueClassFor(all: readonly ValueClass[], type: unknown): ValueClass | undefined {
  if (!isClass(type)) return undefined;
  const fitting = all.filter((entry) => inherits(type, entry.type as Class));
  return fitting.find((entry) => fitting.every((other) => inherits(entry.type as Class, other.type as Class)));
}

export function isInstance({ type }: ValueClass, value: unknown): boolean {
  return isObject(value) && value instanceof (type as Class);
}

/** The entry that a value is an instance of. A subclass's entry outranks its ancestor's. */
export function valueClassOf(all: readonly ValueClass[], value: unknown): ValueClass | undefined {
  let found: ValueClass | undefined;
  for (const entry of all) {
    if (isInstance(entry, value) && (!found || isInstance(found, entry.type.prototype))) found = entry;
  }
  return found;
}

/** Any other value stays as it is. */
export function unwrapValue(all: readonly ValueClass[], value: unknown): unknown {
  const entry = valueClassOf(all, value);
  return entry?.unwrap ? entry.unwrap(value) : value;
}

/** Some libraries answer bad input with an invalid instance instead of an error. */
export function isInvalidWhenUnwrapped(unwrapped: unknown): boolean {
  return Number.isNaN(isDate(unwrapped) ? unwrapped.getTime() : unwrapped);
}
