import { type Class, getOrCreate, isRootPrototype, prototypeChain, sharedState } from '../../../core/src/internal.js';
import { type HandlerKind, handlerKindsOf } from '../nest-internals/handler-metadata.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** A site: one wrapped method of one prototype. */
export interface MethodSite {
  readonly prototype: object;
  readonly name: string;
  /** What the wrapper calls. */
  readonly body: Method;
  readonly wrapper: Method;
  /** The body is an ancestor's method. The ancestor's prototype was not changed. */
  readonly isInherited: boolean;
  /** Another decorator has wrapped this wrapper, and a newer wrapper of ours surrounds both. */
  isSuperseded: boolean;
}

export interface FoundMethod {
  readonly name: string;
  readonly owner: object;
  readonly method: Method;
  readonly handlerKinds: readonly HandlerKind[];
}

const sites = sharedState('sites', () => new WeakMap<object, Map<string, MethodSite>>());
const sitesByWrapper = sharedState('sitesByWrapper', () => new WeakMap<object, MethodSite>());

/** The site of a wrapper, even if a mixin has copied the wrapper to another prototype. */
export function siteOf(wrapper: object): MethodSite | undefined {
  return sitesByWrapper.get(wrapper);
}

export function siteAt(prototype: object, name: string): MethodSite | undefined {
  return sites.get(prototype)?.get(name);
}

export function registerSite(site: MethodSite): void {
  const own = getOrCreate(sites, site.prototype, () => new Map());
  const earlier = own.get(site.name);
  if (earlier) earlier.isSuperseded = true;
  own.set(site.name, site);
  sitesByWrapper.set(site.wrapper, site);
}

/** The methods that instances of `type` have, in the order in which Nest registers routes. */
export function methodsOf(type: Class): FoundMethod[] {
  const found: FoundMethod[] = [];
  const own = type.prototype as object;
  for (let owner = own; !isRootPrototype(owner); owner = Object.getPrototypeOf(owner) as object) {
    Object.getOwnPropertyNames(owner).forEach((name) => {
      if (name === 'constructor' || (owner !== own && ownerOf(type, name) !== owner)) return;
      const method = methodAt(owner, name);
      if (method) found.push(method);
    });
  }
  return found;
}

/**
 * The names that belong to none of `methods`. A mapping can name a missing method, and a decorator can turn a method
 * into a getter.
 */
export function namesWithoutMethod(names: readonly string[], methods: readonly FoundMethod[]): string[] {
  // The same index is tried first, since both lists are usually in source order.
  return names.filter((name, at) => methods[at]?.name !== name && !methods.some((found) => found.name === name));
}

/** The prototype's own member of that name, if it is a method. */
export function methodAt(owner: object, name: string): FoundMethod | undefined {
  const method: unknown = Object.getOwnPropertyDescriptor(owner, name)?.value;
  if (typeof method !== 'function') return undefined;
  return { name, owner, method: method as Method, handlerKinds: handlerKindsOf(method) };
}

/** The nearest prototype of `type` that has the member. */
export function ownerOf(type: Class, name: string): object | undefined {
  return prototypeChain(type).findLast((link) => Object.hasOwn(link, name));
}
