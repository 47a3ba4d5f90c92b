import { isApplicationValue } from '../model/provenance.js';
import { getOrCreate } from '../shared/collections.js';
import { isPlainObject } from '../shared/value-types.js';

/** Copies the arrays and plain objects of a value, at any depth and without recursion. `onCopy` sees each copy. */
export function copyData(root: unknown, onCopy?: (copy: object) => unknown): unknown {
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown =>
    (Array.isArray(value) || isPlainObject(value)) && !isApplicationValue(value)
      ? getOrCreate(copies, value, () => shallowCopy(value))
      : value;
  const copy = copyOf(root);
  for (const holder of copies.values()) {
    onCopy?.(holder);
    for (const [key, member] of Object.entries(holder)) Reflect.set(holder, key, copyOf(member));
  }
  return copy;
}

function shallowCopy(value: object): object {
  if (Array.isArray(value)) return value.slice();
  return Object.getPrototypeOf(value) === null ? Object.assign(Object.create(null) as object, value) : { ...value };
}
