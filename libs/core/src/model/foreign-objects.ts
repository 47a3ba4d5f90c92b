import type { Catalog } from './catalog.js';
import { type Class, classOf, looksLikeDto } from '../shared/class.js';
import { sharedState } from '../shared/global-state.js';
import { isObject, isPlainObject } from '../shared/value-types.js';

const marked = sharedState('foreignObjects', () => new WeakSet<object>());

/** Says that no caller chose the keys of an object: it is an uploaded file, or what a pipe has loaded. */
export function markForeign(object: object): void {
  marked.add(object);
}

/** Whether a marked object or list holds instances, as one does that an ORM has loaded. */
export function isForeignInstance(value: unknown): boolean {
  return isObject(value) && marked.has(value) && !isPlainObject(Array.isArray(value) ? value[0] : value);
}

/**
 * Whether an object's keys are a library's internals, as those of a Mongoose document or a job, and not a caller's
 * data. `boundType` is the class that binding has copied a client's keys into, if any.
 */
export function isForeign(catalog: Catalog, object: object, boundType: Class | undefined): boolean {
  const type = classOf(object);
  if (!type) return marked.has(object);
  return type !== boundType && !catalog.hasRules(type) && !looksLikeDto(type);
}
