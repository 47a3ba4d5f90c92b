import type { CheckedType } from '../shared/value-types.js';
import { type Code, js } from './code.js';

/** The tests of `valueTypes` as expressions, for the types that are worth inlining. */
export const inlineTypeTests: Readonly<Partial<Record<CheckedType, (value: Code) => Code>>> = {
  string: (value) => js`typeof ${value} === 'string'`,
  number: (value) => js`Number.isFinite(${value})`,
  integer: (value) => js`Number.isInteger(${value})`,
  bigint: (value) => js`typeof ${value} === 'bigint'`,
  boolean: (value) => js`typeof ${value} === 'boolean'`,
  array: (value) => js`Array.isArray(${value})`,
};

/**
 * An expression for the prototype of an object. It reads a property first: that tells V8 the object's shape, and V8
 * then knows the prototype without a call.
 */
export function prototypeSource(value: Code): Code {
  return js`(${value}.constructor, Object.getPrototypeOf(${value}))`;
}
