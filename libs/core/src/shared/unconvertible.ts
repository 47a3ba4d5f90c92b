import { brandClass } from './global-state.js';

/**
 * Stands in for input that binding could not convert, where the input itself might pass for valid. Validation reports
 * it as a `Type` violation, whatever the groups.
 */
export class Unconvertible {
  /** `expected` picks the message `Type.<expected>`. */
  constructor(readonly expected: string = 'convertible') {}
}

brandClass(Unconvertible, 'Unconvertible');

export function isUnconvertible(value: unknown): value is Unconvertible {
  return typeof value === 'object' && value instanceof Unconvertible;
}

const displaced = '\0displaced:';

/** Where binding keeps an unknown key that has the name of a property, for validation to reject. */
export function displacedKey(key: string): string {
  return displaced + key;
}

export function keyAsSent(key: string): string {
  return key.startsWith(displaced) ? key.slice(displaced.length) : key;
}
