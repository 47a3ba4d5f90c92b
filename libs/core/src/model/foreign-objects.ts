import type { Catalog } from './catalog.js';
import { type Class, classOf, looksLikeDto } from '../shared/class.js';
import { sharedState } from '../shared/global-state.js';

const marked = sharedState('foreignObjects', () => new WeakSet<object>());

/** Says that a library chose the keys of a plain object, as multer does for an uploaded file. */
export function markForeign(object: object): void {
  marked.add(object);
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
