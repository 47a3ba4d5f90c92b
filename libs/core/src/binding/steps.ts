import { displacedKey } from '../shared/unconvertible.js';
import { isMap, isObject, isPlainObject, isSet } from '../shared/value-types.js';
import type { CollectionBinding, Condition, ConditionalBinding, ObjectBinding, InputBinding } from './plan.js';
import { isIndexKey } from './text.js';

// The steps that the interpreter and generated code share.

/** The input of a slot, with undefined for an absent one. */
export function presentValue({ emptyTextIsAbsent, whenAbsent }: InputBinding, value: unknown): unknown {
  if (emptyTextIsAbsent && value === '') return undefined;
  return value === undefined ? whenAbsent?.() : value;
}

export function holdingConditions({ conditions }: Pick<ConditionalBinding, 'conditions'>, owner: unknown): Condition[] {
  return conditions.filter((condition) => {
    try {
      return condition(owner);
    } catch {
      // The condition counts as false. Validation asks it again, and decides whether the input or the condition is at
      // fault.
      return false;
    }
  });
}

export function copyUnknown(
  { keepsUnknown, displacedKeys, unknownProperties, dropsOneofKeys }: ObjectBinding,
  input: Record<string, unknown>,
  target: Record<string, unknown>,
  key: string,
): void {
  if (!Object.hasOwn(input, key) || input[key] === undefined) return;
  if (dropsOneofKeys && namesAnother(input, key)) return;
  if (keepsUnknown?.(key)) target[key] = input[key];
  else if (unknownProperties === 'reject' && displacedKeys.includes(key)) target[displacedKey(key)] = input[key];
}

function namesAnother(input: Record<string, unknown>, key: string): boolean {
  const name = input[key];
  return typeof name === 'string' && name !== key && Object.hasOwn(input, name);
}

export function bindCollection(
  plan: CollectionBinding,
  value: unknown,
  bindMember: (member: unknown, index?: number) => unknown,
): unknown {
  const { into, convertKey } = plan;
  if (plan.takesInstances && into === 'set' && isSet(value))
    return new Set([...value].map((member) => bindMember(member)));
  if (plan.takesInstances && into === 'map' && isMap(value)) {
    return new Map([...value].map(([key, member]) => [convertKey ? convertKey(key) : key, bindMember(member)]));
  }
  if (isPlainObject(value) && (into === 'map' || into === 'either')) {
    const entries = Object.entries(value).map(([key, member]) => [key, bindMember(member)] as const);
    if (into === 'either') return Object.fromEntries(entries.filter(([key]) => key !== '__proto__'));
    return new Map(entries.map(([key, member]) => [convertKey ? convertKey(key) : key, member]));
  }
  const list = into === 'map' ? undefined : listOf(value, plan.fromText);
  if (!list) return value;
  const members: unknown[] = [];
  for (const member of list) members.push(bindMember(member, members.length));
  return into === 'set' ? new Set(members) : members;
}

/**
 * The input as a list. Query parsers turn `a[9999]=x` into an array with gaps, or an object with that key. Both become
 * a list without gaps.
 */
function listOf(value: unknown, fromText: boolean): readonly unknown[] | undefined {
  if (!fromText) return Array.isArray(value) ? value : undefined;
  if (!isObject(value)) return value === undefined || value === null ? undefined : [value];
  const keys = Array.isArray(value) || isPlainObject(value) ? Object.keys(value) : [];
  const isList = Array.isArray(value) || (keys.length > 0 && keys.every(isIndexKey));
  return isList ? Object.values(value) : undefined;
}
