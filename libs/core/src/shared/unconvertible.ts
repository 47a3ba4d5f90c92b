import { brandClass, sharedState } from './global-state.js';

/** Binding is synchronous, so the count before and after it tells whether its result can hold a marker. */
export const markersMade = sharedState('markersMade', () => ({ count: 0 }));

/**
 * Stands in for input that binding could not convert, where the input itself might pass for valid. Validation reports
 * it as a `Type` violation, whatever the groups. Where no rule looks at it, `restoreSent` puts the input back.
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

/** Gives the result of cleaning `input`. A marker learns what was sent, which an earlier step may have changed. */
export function cleanedFrom(input: unknown, result: unknown): unknown {
  if (isUnconvertible(result) && result !== input) result.sent = input;
  return result;
}

const displaced = '\0displaced:';

/** Where binding keeps an unknown key that has the name of a property, for validation to reject. It counts as a marker. */
export function displacedKey(key: string): string {
  markersMade.count++;
  return displaced + key;
}

export function keyAsSent(key: string): string {
  return key.startsWith(displaced) ? key.slice(displaced.length) : key;
}
