import { once } from '../shared/collections.js';
import { shapeOf } from './class-shape.js';
import type { ObjectBinding } from './plan.js';

// An instance that a pipe made of a client's input is bound in place, since it may have state that no copy would.

type Fields = Record<string, unknown>;

/** The instance, or a copy of one that is sealed or frozen. */
export function changeable(instance: object): Fields {
  if (Object.isExtensible(instance)) return instance as Fields;
  const copy = Object.create(Object.getPrototypeOf(instance) as object) as Fields;
  for (const [key, value] of Object.entries(instance)) {
    Object.defineProperty(copy, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return copy;
}

/**
 * Moves the client's values out of an instance and returns them. The instance is left as binding would have created it.
 */
export function takeInput(plan: ObjectBinding, instance: Fields): Fields {
  const { fields, setters, type, create, unknownProperties } = plan;
  const fresh = once(create);
  const reset = (key: string): void => {
    const value = Object.hasOwn(fresh(), key) ? fresh()[key] : undefined;
    if (value === undefined) Reflect.deleteProperty(instance, key);
    else instance[key] = value;
  };

  const input: Fields = Object.create(null) as Fields;
  const named = new Set([...fields.filter((field) => field.takesInput), ...setters].map(({ key }) => key));
  for (const { key, inputKey, element } of fields) {
    if (element) input[inputKey] = Object.hasOwn(instance, inputKey) ? instance[inputKey] : instance[key];
  }
  for (const { key, inputKey, value } of setters) {
    if (inputKey !== key && Object.hasOwn(instance, inputKey)) input[inputKey] = instance[inputKey];
    else if (value) input[inputKey] = instance[key];
  }
  for (const inputKey of Object.keys(input)) if (!named.has(inputKey)) Reflect.deleteProperty(instance, inputKey);
  // A value that turns out to be absent leaves the default.
  for (const { key, element, value } of fields) if (element && value && instance[key] !== undefined) reset(key);
  if (unknownProperties !== 'strip') return input;

  const { accessTo, isOwn } = shapeOf(type);
  const read = (): unknown[] => setters.map(({ key }) => readSafely(instance, key));
  for (const key of Object.keys(instance)) {
    if (named.has(key) || (isOwn(key) && accessTo(key) !== 'data')) continue;
    const [value, before, again] = [instance[key], read(), read()];
    reset(key);
    // The field is restored if it is the backing field of a setter that has rules.
    const isBacking = read().some((after, index) => before[index] === again[index] && after !== before[index]);
    if (isBacking) instance[key] = value;
  }
  return input;
}

function readSafely(instance: Fields, key: string): unknown {
  try {
    return instance[key];
  } catch {
    return undefined;
  }
}
