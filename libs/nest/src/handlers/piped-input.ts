import { isDeepStrictEqual } from 'node:util';
import type { ExecutionContext } from '@nestjs/common';
import {
  type Binder,
  cascades,
  type Element,
  isObject,
  isPlainObject,
  Unconvertible,
  userClassOf,
  valueTypes,
} from '../../../core/src/internal.js';
import type { ClientArgument } from './client-arguments.js';

// Binding runs after Nest's pipes. Input that the pipes pass on is bound. A value that they put in its place is not.

/**
 * Whether a pipe has replaced an id, or a missing value, with an object of its own, as a pipe that loads an entity
 * does.
 */
export function isReplaced(
  value: unknown,
  argument: ClientArgument,
  context: ExecutionContext,
  bracketed: unknown,
): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  if (!isObject(first) || (!argument.hasPipe && isPlainObject(first))) return false;
  if (!argument.read) return argument.isText;
  return (
    (argument.in === 'path' && !isPlainObject(first)) || !holdsObjects(bracketed ?? sentValueOf(argument, context))
  );
}

/** Binds the output of an argument's own pipes. A number or boolean that they produced is left as it is. */
export function bindPiped(
  value: unknown,
  bind: Binder | undefined,
  element: Element,
  argument: ClientArgument,
  context: ExecutionContext,
): unknown {
  const isMade = typeof value !== 'string' && !isObject(value) && value !== sentValueOf(argument, context);
  // A class without rules is not instantiated here. That is left to the pipes.
  const isPipesClass = userClassOf(element.emitted) && !cascades(element) && !element.cleaners && !element.valueClass;
  if (isMade || isPipesClass) return value;
  const bound = bind ? bind(value) : value;
  if (bound === undefined) return argument.defaultValue?.();

  const { emittedType: expected } = element;
  if (!expected || bound === null || bound instanceof Unconvertible || valueTypes[expected].test(bound)) return bound;
  return isAsSent(value, sentValueOf(argument, context)) ? new Unconvertible(expected, value) : bound;
}

export function sentValueOf({ read, name }: ClientArgument, context: ExecutionContext): unknown {
  const whole = read?.(context);
  return name === undefined ? whole : isObject(whole) ? Reflect.get(whole, name) : undefined;
}

export function holdsObjects(sent: unknown): boolean {
  const isOne = (one: unknown): boolean => isObject(one) || (typeof one === 'string' && /^\s*(?:\[\s*)?\{/.test(one));
  return Array.isArray(sent) ? sent.some(isOne) : isOne(sent);
}

/**
 * Whether the value is still what the client sent. Text that the pipes only trimmed or changed in case counts as the
 * same.
 */
function isAsSent(value: unknown, sent: unknown): boolean {
  const isText = typeof value === 'string' && typeof sent === 'string';
  return isText ? sent.toLowerCase().includes(value.toLowerCase()) : isDeepStrictEqual(value, sent);
}
