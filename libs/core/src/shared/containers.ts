import { isPlainObject } from './value-types.js';

type Members = Record<string | symbol, unknown>;

const opaqueHolders: readonly unknown[] = ['WeakMap', 'WeakSet', 'WeakRef', 'ArrayBuffer', 'SharedArrayBuffer'];

/** Whether an object says that it holds or yields other values: an iterable, a generator, a stream, a weak collection. */
export function isContainer(object: object): boolean {
  const members = object as Members;
  return (
    typeof members[Symbol.iterator] === 'function' ||
    typeof members[Symbol.asyncIterator] === 'function' ||
    (!isPlainObject(object) && opaqueHolders.includes(members[Symbol.toStringTag]))
  );
}

/**
 * Whether an object may be a bare iterator, a thenable, an Observable or an old stream. Only the name of a method shows
 * that, and an ordinary object may have such a method too.
 */
export function mayBeContainer(object: object): boolean {
  const methods = isPlainObject(object) ? ['next'] : ['next', 'then', 'subscribe', 'pipe'];
  return methods.some((name) => typeof (object as Members)[name] === 'function');
}

/** Whether the instances of a class can be iterated, and are not iterators themselves. */
export function isCollectionPrototype(prototype: object): boolean {
  return Symbol.iterator in prototype && !('next' in prototype);
}

/**
 * The members of an iterable. Undefined if reading them would use them up, or if it throws, as it does for an ORM
 * relation that is not loaded.
 */
export function rereadableMembers(object: object): unknown[] | undefined {
  const iterable = object as Iterable<unknown>;
  if (typeof iterable[Symbol.iterator] !== 'function') return undefined;
  try {
    return iterable[Symbol.iterator]() === iterable[Symbol.iterator]() ? undefined : [...iterable];
  } catch {
    return undefined;
  }
}
