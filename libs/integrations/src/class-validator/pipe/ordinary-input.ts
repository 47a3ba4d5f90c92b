import { isPlainObject } from '../../../../core/src/internal.js';

const MAX_DEPTH = 64;

/**
 * Whether the value is an object like those that `JSON.parse` makes, without the keys that `ValidationPipe` removes.
 * Each version of the pipe removes them in its own way.
 */
export function isOrdinaryObject(value: unknown, depth = 0): boolean {
  if (!isPlainObject(value) || depth > MAX_DEPTH) return false;
  for (const key in value) {
    if (key === '__proto__' || key === 'constructor' || key === 'prototype') return false;
    const member = value[key];
    if (typeof member !== 'string' && typeof member !== 'number' && !isOrdinary(member, depth + 1)) return false;
  }
  return true;
}

function isOrdinary(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  if (!Array.isArray(value)) return isOrdinaryObject(value, depth);
  if (depth > MAX_DEPTH) return false;
  // A hole in a sparse array reads as undefined.
  for (const member of value as unknown[]) if (member === undefined || !isOrdinary(member, depth + 1)) return false;
  return true;
}
