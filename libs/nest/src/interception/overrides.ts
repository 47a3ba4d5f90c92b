// Checks the calls of a method that is hidden by a function outside the prototype: an arrow field of a subclass, or a
// function that another decorator's getter returns. Each instance gets a checked function in place of that one.
import { type Class, getOrCreate, isObject, sharedState } from '../../../core/src/internal.js';
import { type Method, ownerOf, siteAt } from '../reflection/method-site.js';
import { attachedClassOf } from './attached-class.js';
import { createChecker, disguise } from './method-wrapper.js';

const ours = sharedState('overrideGuards', () => new WeakSet<object>());
const overrides = new WeakMap<object, Map<string, Override>>();

/** The functions that hide one method, by instance, each with its checked replacement. */
class Override {
  private readonly functions = new WeakMap<object, { readonly own: Method; readonly guarded: Method }>();
  private readonly check: Method;

  constructor(prototype: object, name: string) {
    const { functions } = this;
    this.check = createChecker(prototype, name, function (...args) {
      const instance = this as object;
      const { own } = functions.get(instance) as { own: Method };
      return attachedClassOf(instance).handoverOf(name).through(own, instance, args);
    });
  }

  guard(instance: object, own: Method): Method {
    const known = this.functions.get(instance);
    if (known?.own === own) return known.guarded;
    const guarded = disguise((...args) => Reflect.apply(this.check, instance, args), own);
    ours.add(guarded);
    this.functions.set(instance, { own, guarded });
    return guarded;
  }
}

function overrideOf(prototype: object, name: string): Override {
  const known = getOrCreate(overrides, prototype, () => new Map());
  return getOrCreate(known, name, () => new Override(prototype, name));
}

/**
 * Replaces each own function of the instance that hides one of `names` with a checked one. Returns the names that could
 * not be replaced because they are frozen.
 */
export function guardFields(instance: object, type: Class, names: readonly string[]): string[] {
  return names.filter((name) => {
    const own: unknown = Object.getOwnPropertyDescriptor(instance, name)?.value;
    const owner = typeof own === 'function' && !ours.has(own) ? ownerOf(type, name) : undefined;
    // A bound copy of our wrapper is left alone, since its calls are already checked.
    if (!owner || ((own as Method).name === `bound ${name}` && siteAt(owner, name))) return false;
    return !Reflect.defineProperty(instance, name, { value: overrideOf(owner, name).guard(instance, own as Method) });
  });
}

/** Checks the calls of a method that another decorator has turned into a getter. It is safe to call twice. */
export function guardGetter(type: Class, name: string): void {
  const owner = ownerOf(type, name);
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, name);
  const original = descriptor?.get;
  // A method that already has a site needs nothing: `@Validated` ran before that decorator, so the getter returns our
  // wrapper.
  if (!owner || !original || ours.has(original) || siteAt(owner, name)) return;
  const prototype = type.prototype as object;
  function get(this: object): unknown {
    const value: unknown = original?.call(this);
    if (typeof value !== 'function' || !isObject(this) || Object.hasOwn(this, 'constructor')) return value;
    const guarded = overrideOf(prototype, name).guard(this, value as Method);
    // Many such getters cache their function on the instance, so the cached one is replaced too.
    if (Object.getOwnPropertyDescriptor(this, name)?.value === value)
      Reflect.defineProperty(this, name, { value: guarded });
    return guarded;
  }
  ours.add(get);
  Reflect.defineProperty(prototype, name, { ...descriptor, get });
}
