import { findDeclarations, methodDeclarationsOf } from '../../../core/src/internal.js';
import { Dispatcher } from './dispatcher.js';
import { type FoundMethod, type Method, type MethodSite, registerSite } from '../reflection/method-site.js';

/**
 * Creates the wrapper for a method of `prototype`. The wrapper holds no rules: it gets them from the receiver's host.
 */
export function createWrapper(prototype: object, name: string, body: Method, isInherited = false): Method {
  methodDeclarationsOf(prototype, name);
  const site = createSite(prototype, name, body, isInherited);
  registerSite(site);
  return disguise(site.wrapper, body);
}

/**
 * Creates a function that checks calls as the method's wrapper would. It is for a field or getter that hides the
 * method.
 */
export function createChecker(prototype: object, name: string, body: Method): Method {
  return createSite(prototype, name, body, true).wrapper;
}

function createSite(prototype: object, name: string, body: Method, isInherited: boolean): MethodSite {
  // The wrapper is written as a method so that, like the original, it cannot be called with `new`.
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
    // The original method is put on the prototype first. `createWrapper` records the function that it finds there, and
    // parameter names are later read from that function's source.
    const value = findDeclarations(owner)?.methods.get(name)?.source ?? method;
    Object.defineProperty(prototype, name, { ...Object.getOwnPropertyDescriptor(owner, name), value });
  }
  Object.defineProperty(prototype, name, { value: createWrapper(prototype, name, method, isInherited) });
}

/** Copies the name, length, properties and metadata of `body` to `wrapper`, where other decorators look for them. */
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
  // The prototype is copied too, so that the wrapper of an async function is still recognised as async.
  const parent = Object.getPrototypeOf(body) as object;
  return parent === Function.prototype ? wrapper : (Object.setPrototypeOf(wrapper, parent) as Method);
}
