import { sharedState } from './global-state.js';
import { isObject } from './value-types.js';

const texts = sharedState('sentTexts', () => new WeakMap<object, string>());

/** Remembers that a list or object was read from `text`, for a user's transform that parses the text itself. */
export function readFromText<Value>(value: Value, text: string): Value {
  if (isObject(value)) texts.set(value, text);
  return value;
}

/** The text that the value was parsed from, or a list of such texts. Any other value is returned as it is. */
export function asSentText(value: unknown): unknown {
  if (!isObject(value)) return value;
  const holdsTexts = Array.isArray(value) && value.some((member) => texts.has(member as object));
  return texts.get(value) ?? (holdsTexts ? value.map(asSentText) : value);
}
