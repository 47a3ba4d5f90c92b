import { getOrCreate } from '../shared/collections.js';
import type { Constraint, Params } from './constraint.js';
import type { Definition } from './definition.js';

/** Each attribute's name and value lead one place further. */
interface Place extends Map<unknown, Place> {
  constraint?: Constraint;
}

const newPlace = (): Place => new Map();
const roots = new WeakMap<Definition, Place>();
/** Attributes that are computed at run time can vary without end. */
let room = 4096;

/**
 * Where the one constraint with these attributes is kept, if they are all primitives. An application says `IsString()` or
 * `Size({ max: 255 })` thousands of times, and a constraint never changes.
 */
export function sharedPlaceOf(definition: Definition, params: Params): { constraint?: Constraint } | undefined {
  let place: Place | undefined = getOrCreate(roots, definition, newPlace);
  for (const name in params) place = step(step(place, name), params[name]);
  return place;
}

function step(place: Place | undefined, key: unknown): Place | undefined {
  // A Map takes -0 for 0.
  if (!place || typeof key === 'object' || typeof key === 'function' || Object.is(key, -0)) return undefined;
  return place.get(key) ?? (room-- > 0 ? getOrCreate(place, key, newPlace) : undefined);
}
