import { findDeclarations, methodDeclarationsOf } from '../../../core/src/internal.js';
import { Dispatcher } from './dispatcher.js';
import { type FoundMethod, type Method, type MethodSite, registerSite } from '../reflection/method-site.js';

/** Makes the wrapper for a method of `prototype`. It holds no rules: those come from the receiver's host. */
export function createWrapper(prototype: object, name: string, body: Method, isInherited = false): Method {
  methodDeclarationsOf(prototype, name);
  const site = createSite(prototype, name, body, isInherited);
  registerSite(site);
  return disguise(site.wrapper, body);
}

/** Checks calls as the wrapper of that method would, for a function that stands in for it. */
export function createChecker(prototype: object, name: string, body: Method): Method {
  return createSite(prototype, name, body, true).wrapper;
}

function createSite(prototype: object, name: string, body: Method, isInherited: boolean): MethodSite {
  // Written as a method so that, like the original, it is no constructor.
  const { wrapper } = {
    wrapper(this: unknown, ...args: unknown[]): unknown {
      return dispatcher.invoke(this, args);
    },
  };
  const site: MethodSite = { prototype, name, body, wrapper, isInherited, isSuperseded: false };
  const dispatcher = new Dispatcher(site);
  return site;
}

/** Puts a wrapper on `prototype`, around its own method or the one it inherits. */
export function installWrapper(prototype: object, { name, owner, method }: FoundMethod): void {
  const isInherited = owner !== prototype;
  if (isInherited) {
    // The source is read from the prototype, and must be the one with the parameter names.
    const value = findDeclarations(owner)?.methods.get(name)?.source ?? method;
    Object.defineProperty(prototype, name, { ...Object.getOwnPropertyDescriptor(owner, name), value });
  }
  Object.defineProperty(prototype, name, { value: createWrapper(prototype, name, method, isInherited) });
}

/** Other decorators find their name, length, properties and metadata on the wrapper. */
export function disguise(wrapper: Method, body: Method): Method {
  const keys = Reflect.ownKeys(body);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string | symbol;
    if (key === 'name' || key === 'length') Object.defineProperty(wrapper, key, { value: body[key] });
    else if (key !== 'prototype' && key !== 'arguments' && key !== 'caller')
      Object.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(body, key) as PropertyDescriptor);
  }
  for (const key of Reflect.getOwnMetadataKeys(body))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, body), wrapper);
  // An async function stays recognisable as one.
  const parent = Object.getPrototypeOf(body) as object;
  return parent === Function.prototype ? wrapper : (Object.setPrototypeOf(wrapper, parent) as Method);
}
