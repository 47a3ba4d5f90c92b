import { isRootPrototype } from '../../shared/class.js';
import { isKnown, type ObjectOutline } from './outline.js';

export type Fields = Record<string, unknown>;

/** How one outline copies the objects that have one prototype. */
export interface CopyMaker {
  readonly create: () => Fields;
  /** The known properties that are getters or methods of the class. */
  readonly inherited: readonly string[];
}

const plainMaker: CopyMaker = { create: () => ({}), inherited: [] };

/**
 * A copy is still an instance of its class, since serializers find `@Exclude()` by the class, and GraphQL a type. A
 * prototype in between hides the class's getters and methods, which would find their data gone. With `keepsUnknown`,
 * those that the outline does not name stay.
 */
export function copyMakerFor(outline: ObjectOutline, prototype: object | null, keepsUnknown: boolean): CopyMaker {
  if (isRootPrototype(prototype)) return plainMaker;
  const members = new Set<string | symbol>();
  for (let link = prototype; !isRootPrototype(link); link = Object.getPrototypeOf(link) as object) {
    for (const key of Reflect.ownKeys(link as object)) if (!(key in Object.prototype)) members.add(key);
  }
  const isShown = (key: string | symbol): key is string =>
    typeof key === 'string' && key !== 'toJSON' && isKnown(outline, key);
  const hidden = [...members].filter((key) => !keepsUnknown || key === 'toJSON' || isShown(key));
  const cover = Object.create(prototype) as object;
  for (const key of hidden) Object.defineProperty(cover, key, { writable: true, configurable: true });

  // Objects that a constructor makes get a faster layout than `Object.create` gives.
  const Copy = function (): void {} as unknown as new () => Fields;
  Copy.prototype = cover;
  return { create: () => new Copy(), inherited: [...members].filter(isShown) };
}

/** Gives the copy a property that, as on the source, is not enumerable. It is read on demand, as a lazy relation must be. */
export function forward(copy: Fields, source: Fields, key: string, strip: (value: unknown) => unknown): void {
  Object.defineProperty(copy, key, {
    configurable: true,
    get() {
      const value = source[key];
      return typeof value === 'function' ? (...args: unknown[]) => strip(value.apply(source, args)) : strip(value);
    },
    set(value: unknown) {
      Object.defineProperty(copy, key, { value, writable: true });
    },
  });
}
