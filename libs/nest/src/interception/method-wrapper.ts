import { findDeclarations, methodDeclarationsOf } from '../../../core/src/internal.js';
import { type AttachedClass, attachedClassKey, fallbackAttachedClass } from './attached-class.js';
import type { MethodCall } from '../calls/method-call.js';
import { type FoundMethod, type Method, type MethodSite, registerSite } from '../reflection/method-site.js';
import { TRANSPORT_CALL_LENGTH } from '../handlers/transport-argument.js';

type Receiver = Record<symbol, AttachedClass | undefined> | undefined;

/** Makes the wrapper for a method of `prototype`. It holds no rules: those come from the receiver's host. */
export function createWrapper(prototype: object, name: string, body: Method, isInherited = false): Method {
  methodDeclarationsOf(prototype, name);
  let lastAttached: AttachedClass | undefined;
  let call: MethodCall;

  // Written as a method so that, like the original, it is no constructor.
  const { wrapper } = {
    wrapper(this: unknown, ...args: unknown[]): unknown {
      const attached = (this as Receiver)?.[attachedClassKey] ?? fallbackAttachedClass(this, site);
      if (attached !== lastAttached || call.engine !== call.host.validator.engine) {
        call = attached.callAt(site);
        lastAttached = attached;
      }
      if (args.length === TRANSPORT_CALL_LENGTH) return call.invokeFromTransport(this, args);
      if (site.isSuperseded && Reflect.get(prototype, name) !== wrapper) return body.apply(this, args);
      return call.invoke(this, args);
    },
  };
  const site: MethodSite = { prototype, name, body, wrapper, isInherited, isSuperseded: false };
  registerSite(site);
  return disguise(wrapper, body);
}

/** Puts a wrapper on `prototype`, around its own method or the one it inherits. */
export function installWrapper(prototype: object, { name, owner, method }: FoundMethod): void {
  const define = (value: unknown): unknown =>
    Object.defineProperty(prototype, name, { ...Object.getOwnPropertyDescriptor(owner, name), value });
  // The source is read from the prototype, and must be the one with the parameter names.
  if (owner !== prototype) define(findDeclarations(owner)?.methods.get(name)?.source ?? method);
  define(createWrapper(prototype, name, method, owner !== prototype));
}

/** Other decorators find their name, length, properties and metadata on the wrapper. */
function disguise(wrapper: Method, body: Method): Method {
  for (const key of Reflect.ownKeys(body)) {
    if (key === 'prototype' || key === 'arguments' || key === 'caller') continue;
    Object.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(body, key) as PropertyDescriptor);
  }
  for (const key of Reflect.getOwnMetadataKeys(body)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, body), wrapper);
  }
  // An async function stays recognisable as one.
  const parent = Object.getPrototypeOf(body) as object;
  return parent === Function.prototype ? wrapper : (Object.setPrototypeOf(wrapper, parent) as Method);
}
