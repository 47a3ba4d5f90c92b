// Nest has no hook for the instances that it constructs. In every scope, and for `ModuleRef.create`, it asks its injector
// for the properties to inject, and assigns them before anyone receives the instance. We add one to that answer.
// Declaring it with `@Inject` would have Nest resolve it for each instance, and show it to every tool that reads metadata.
import type { ModuleRef } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';
import { sharedKey } from '../../../core/src/internal.js';
import { constructedClassOf, moduleRefOf, type NestModule, type Registration } from './container.js';
import { misfit } from './nest-shape.js';

type ResolveProperties = (registration: Registration, module: NestModule, ...more: unknown[]) => Promise<object[]>;

/** Where a class has this member, each instance that Nest constructs is assigned the `ModuleRef` of its module. */
export const injectionHookKey = sharedKey('ModuleRef');

/** Once per process. */
export function announceInstances(): void {
  if (injectionHookKey in Injector) return;
  const resolve = Injector.prototype.resolveProperties as unknown as ResolveProperties | undefined;
  if (typeof resolve !== 'function') throw misfit(['Injector.resolveProperties']);
  const resolveWithHook: ResolveProperties = function (this: unknown, registration, module, ...more) {
    const properties = resolve.call(this, registration, module, ...more);
    const type = constructedClassOf(registration);
    if (!type || !(injectionHookKey in type.prototype)) return properties;
    const hook = { key: injectionHookKey, instance: moduleRefOf(registration.host ?? module) };
    return properties.then((declared) => declared.concat(hook));
  };
  Reflect.set(Injector.prototype, 'resolveProperties', resolveWithHook);
  Object.defineProperty(Injector, injectionHookKey, { value: true });
}

/** Otherwise a scoped provider would be checked with the default options in place of the application's. */
export async function assertInstancesAnnounced(moduleRef: ModuleRef): Promise<void> {
  let isAnnounced = false;
  class ValidationProbe {
    set [injectionHookKey](_: unknown) {
      isAnnounced = true;
    }
  }
  await moduleRef.create(ValidationProbe);
  if (!isAnnounced) throw misfit(['the way in which it injects properties']);
}
