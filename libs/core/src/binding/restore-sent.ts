import { classOf, prototypeChain } from '../shared/class.js';
import { isUnconvertible, keyAsSent, markersMade } from '../shared/unconvertible.js';
import { isMap, isObject, isSet } from '../shared/value-types.js';

/**
 * Runs `bind`, and says whether any input failed to convert. Validation refuses such input only where a rule looks at
 * it, so the caller must then pass the bound value through `restoreSent` before users' code gets it.
 */
export function leavesMarkers(bind: () => void): boolean {
  const before = markersMade.count;
  bind();
  return markersMade.count !== before;
}

/** Puts what the client sent in the place of each marker of a failed conversion. Objects are changed in place. */
export function restoreSent(root: unknown): unknown {
  const holders = new Set<object>();
  const restored = (value: unknown): unknown => {
    if (isUnconvertible(value)) return value.sent;
    if (isObject(value) && !ArrayBuffer.isView(value)) holders.add(value);
    return value;
  };
  const result = restored(root);
  for (const holder of holders) {
    if (isMap(holder)) restoreMap(holder as Map<unknown, unknown>, restored);
    else if (isSet(holder)) restoreSet(holder as Set<unknown>, restored);
    else restoreProperties(holder, restored);
  }
  return result;
}

type Restore = (value: unknown) => unknown;

function restoreMap(map: Map<unknown, unknown>, restored: Restore): void {
  for (const [key, member] of map) if (!Object.is(restored(member), member)) map.set(key, restored(member));
}

function restoreSet(set: Set<unknown>, restored: Restore): void {
  const members = [...set].map(restored);
  if (members.every((member) => set.has(member))) return;
  set.clear();
  for (const member of members) set.add(member);
}

function restoreProperties(holder: object, restored: Restore): void {
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
    // Such a key is never kept, since it has the name of a property that is read from another.
    if (keyAsSent(key) !== key) Reflect.deleteProperty(holder, key);
    const sent = restored(value);
    // A marker that stands in for the argument of a setter is not writable.
    if (!Object.is(sent, value)) Reflect.defineProperty(holder, key, { value: sent, writable: true });
  }
  // A setter may have put a list with markers into a private field.
  const type = Array.isArray(holder) ? undefined : classOf(holder);
  for (const prototype of type ? prototypeChain(type) : []) {
    for (const { get, set } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
      try {
        if (get && set) restored(get.call(holder));
      } catch {
        // A getter may throw while its property is absent.
      }
    }
  }
}
