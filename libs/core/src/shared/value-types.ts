import { isRootPrototype } from './class.js';
import { isUnconvertible } from './unconvertible.js';

/** The kinds of value that an element can be declared to hold. */
export type ValueType = 'string' | 'number' | 'integer' | 'bigint' | 'boolean' | 'date' | 'array';

/**
 * `ValueType` and `'object'`, which only built-ins use. Adding it to the public union would break users' exhaustive
 * switches.
 */
export type CheckedType = ValueType | 'object';

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** An object literal, parsed JSON or a null-prototype object, of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || isRootPrototype(prototype);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as { then?: unknown }).then === 'function';
}

/**
 * Tests for a native class by calling one of its methods. `instanceof` misses the objects of other realms, and accepts
 * `Object.create(Date.prototype)`.
 */
function hasInternalSlot(value: unknown, method: string, probe: (value: object) => unknown): boolean {
  if (!isObject(value) || typeof (value as Record<string, unknown>)[method] !== 'function') return false;
  try {
    probe(value);
    return true;
  } catch {
    return false;
  }
}

const probeDate = (value: object): unknown => Date.prototype.getTime.call(value);
const probeSet = (value: object): unknown => Set.prototype.has.call(value, undefined);
const probeMap = (value: object): unknown => Map.prototype.has.call(value, undefined);

/** True for an invalid Date too. */
export function isDate(value: unknown): value is Date {
  return hasInternalSlot(value, 'getTime', probeDate);
}

export function isSet(value: unknown): value is ReadonlySet<unknown> {
  return hasInternalSlot(value, 'add', probeSet);
}

export function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return hasInternalSlot(value, 'get', probeMap);
}

export function isTypedArray(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return ArrayBuffer.isView(value) && 'length' in value;
}

/** What JSON writes as an object: a plain one, an instance or a Map. */
function isKeyed(value: unknown): boolean {
  if (!isObject(value) || Array.isArray(value) || isUnconvertible(value)) return false;
  return !isDate(value) && !isSet(value) && !ArrayBuffer.isView(value);
}

export const valueTypes: Readonly<Record<CheckedType, { test: (value: unknown) => boolean }>> = {
  string: { test: (value) => typeof value === 'string' },
  number: { test: Number.isFinite },
  integer: { test: Number.isInteger },
  bigint: { test: (value) => typeof value === 'bigint' },
  boolean: { test: (value) => typeof value === 'boolean' },
  date: { test: (value) => isDate(value) && !Number.isNaN(value.getTime()) },
  array: { test: Array.isArray },
  object: { test: isKeyed },
};

const emittedTypes = new Map<unknown, ValueType>([
  [String, 'string'],
  [Number, 'number'],
  [BigInt, 'bigint'],
  [Boolean, 'boolean'],
  [Date, 'date'],
  [Array, 'array'],
]);

/** The value type that a `design:type` stands for, if any. */
export function valueTypeOf(emitted: unknown): ValueType | undefined {
  return emittedTypes.get(emitted);
}
