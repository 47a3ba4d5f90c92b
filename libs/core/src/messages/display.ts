import { isDate, isObject, isSet } from '../shared/value-types.js';

/** How much of a rejected value or key a message, path or fault shows. */
const valueLength = 100;
const valueMembers = 10;

/** How much of an attribute, or of a message that a validator wrote itself, is kept. */
export const textLength = 1000;
const attributeMembers = 100;

export const hidden = '***';

export function shorten(text: string, length = valueLength): string {
  if (text.length <= length) return text;
  const splitsPair = (text.codePointAt(length - 1) as number) > 0xffff;
  // A slice would keep the whole of a huge string alive; joining its characters copies it.
  return `${[...text.slice(0, splitsPair ? length - 1 : length)].join('')}…`;
}

/** A rejected value as text. An object's properties are never read, so no getter runs and no secret leaks. */
export function displayValue(value: unknown): string {
  return shorten(display(value, valueLength, valueMembers));
}

export function displayAttribute(value: unknown): string {
  return shorten(display(value, textLength, attributeMembers), textLength);
}

function display(value: unknown, length: number, members: number): string {
  if (!Array.isArray(value) && !isSet(value)) return displayScalar(value, length);
  const shown: string[] = [];
  for (const member of value as Iterable<unknown>) {
    if (shown.length === members) return `${shown.join(', ')}, …`;
    shown.push(displayScalar(member, length));
  }
  return shown.join(', ');
}

function displayScalar(value: unknown, length: number): string {
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
  if (value instanceof RegExp) return value.source;
  if (isObject(value)) return Array.isArray(value) ? '[array]' : '[object]';
  return typeof value === 'function' ? '[function]' : shorten(String(value), length);
}

/** A rejected value for a JSON body: a scalar or the start of a list of scalars, and undefined for all else. */
export function jsonValue(value: unknown): unknown {
  if (!Array.isArray(value)) return jsonScalar(value);
  const start = Array.from(value.slice(0, valueMembers), jsonScalar);
  return start.includes(undefined) ? undefined : start;
}

function jsonScalar(value: unknown): unknown {
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
  const isText = ['string', 'number', 'bigint'].includes(typeof value) || isDate(value);
  return isText ? displayScalar(value, valueLength) : undefined;
}
