// Tracks whose value something is. Each element of the model has a provenance, and at run time a mark identifies the
// application's own objects inside input.
import type { Provenance, UnknownProperties, Use } from '../elements/element.js';
import { type Class, classOf, looksLikeDto } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { sharedState } from '../shared/global-state.js';
import { isObject, isPlainObject } from '../shared/value-types.js';
import type { Catalog } from './catalog.js';

/**
 * What to do with keys that no rule names, by whose value has them.
 * @example `{ input: 'reject', results: 'strip' }`
 */
export interface UnknownPropertiesOptions {
  /** For a handler's input, a job's data, and what `validate` or `toStandardSchema` is given. Default `'keep'`. */
  readonly input?: UnknownProperties;
  /** For the application's own values, such as a service's arguments and results. Default `'keep'`. */
  readonly services?: 'keep' | 'reject';
  /** For what a handler returns to a client. Default `'keep'`. */
  readonly results?: UnknownProperties;
}

const optionKeys = { input: 'input', application: 'services', result: 'results' } as const;

export function unknownPropertiesFor(
  provenance: Provenance,
  options: Required<UnknownPropertiesOptions>,
): UnknownProperties {
  return options[optionKeys[provenance]];
}

/** The use that holds for a value of that provenance, if any does. */
export function useFor(provenance: Provenance, use: Use): Use | undefined {
  return provenance === 'input' || !use.unlessInput ? use : use.unlessInput[0];
}

const marked = sharedState('foreignObjects', () => new WeakSet<object>());

/**
 * Marks an object inside input as made by the application, such as an uploaded file or an entity that a pipe loaded.
 */
export function markApplicationValue(object: object): void {
  marked.add(object);
}

export function isApplicationValue(value: unknown): boolean {
  return isObject(value) && marked.has(value);
}

const provisional = sharedState('provisionalObjects', () => new WeakSet<object>());

/**
 * Marks an object that was bound before the passing alternative of its union was known, so that it may still lose keys.
 */
export function markProvisional<T extends object>(object: T): T {
  provisional.add(object);
  return object;
}

export function isProvisional(object: object): boolean {
  return provisional.has(object);
}

const markedKeys = sharedState('applicationKeys', () => new WeakMap<object, Set<string>>());

/**
 * Marks one key of an object as not the client's, as when a pipe added it. The key does not count as an unknown
 * property.
 */
export function markApplicationKey(object: object, key: string): void {
  getOrCreate(markedKeys, object, () => new Set()).add(key);
}

export function isApplicationKey(object: object, key: string): boolean {
  return markedKeys.get(object)?.has(key) ?? false;
}

/** Whether an object is an instance of a class, or a list of them, as what an ORM loads is. */
export function holdsInstances(value: unknown): boolean {
  return !isPlainObject(Array.isArray(value) ? value[0] : value);
}

/**
 * Whether no caller chose an object's keys: it is marked, or they are a library's internals, as those of a Mongoose
 * document or a job are. `boundType` is the class that binding has copied a client's keys into, if any.
 */
export function hasInternalKeys(catalog: Catalog, object: object, boundType: Class | undefined): boolean {
  const type = classOf(object);
  if (!type) return marked.has(object);
  return type !== boundType && !catalog.hasRules(type) && !looksLikeDto(type);
}
