import { brandClass, sharedState } from './global-state.js';

/** Counts the markers made so far. Binding is synchronous, so if the count has not changed, its result holds none. */
export const markersMade = sharedState('markersMade', () => ({ count: 0 }));

/**
 * The marker that replaces input which binding could not convert, since the input itself might pass as valid.
 * Validation reports it as a `Type` violation, whatever the groups. Where no rule looks at it, `restoreSent` puts the
 * input back.
 */
export class Unconvertible {
  /** `expected` picks the message `Type.<expected>`. */
  constructor(
    readonly expected: string = 'convertible',
    public sent: unknown = undefined,
  ) {
    markersMade.count++;
  }
}

brandClass(Unconvertible, 'Unconvertible');

export function isUnconvertible(value: unknown): value is Unconvertible {
  return typeof value === 'object' && value instanceof Unconvertible;
}

/**
 * Returns `result`. If that is a marker, it gets `input` as the value that was sent, since a cleaning decorator may
 * have changed the value before it failed to convert.
 */
export function cleanedFrom(input: unknown, result: unknown): unknown {
  if (isUnconvertible(result) && result !== input) result.sent = input;
  return result;
}

const displaced = '\0displaced:';

/**
 * The key under which binding keeps input that uses a property's own name in place of its `@From` key. Validation then
 * rejects it as unknown. The key counts as a marker.
 */
export function displacedKey(key: string): string {
  markersMade.count++;
  return displaced + key;
}

export function keyAsSent(key: string): string {
  return key.startsWith(displaced) ? key.slice(displaced.length) : key;
}
