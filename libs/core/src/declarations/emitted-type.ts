import { enumMembers } from '../shared/enum-members.js';
import { isPlainObject } from '../shared/value-types.js';

/**
 * What tsc would have emitted. swc and Vite compile each file alone, so for an imported type they emit whatever value
 * has its name: the object of an enum, one of its members, or a constant such as a schema.
 */
export function asTscEmits(emitted: unknown): unknown {
  if (emitted === undefined || typeof emitted === 'function') return emitted;
  const members = isEnumLike(emitted) ? enumMembers(emitted) : [emitted];
  if (members.length > 0 && members.every((member) => typeof member === 'string')) return String;
  return members.length > 0 && members.every((member) => typeof member === 'number') ? Number : Object;
}

/** A numeric enum maps each number back to its name, which tells it from any other object of numbers. */
function isEnumLike(value: unknown): value is Record<string, unknown> {
  return (
    isPlainObject(value) &&
    Object.getOwnPropertySymbols(value).length === 0 &&
    Object.values(value).every((member) => typeof member !== 'number' || typeof value[member] === 'string')
  );
}
