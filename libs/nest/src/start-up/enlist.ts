import { type Class, prototypeChain } from '../../../core/src/internal.js';
import type { Application } from '../application/application.js';
import { addInjectionHook } from '../application/injection-hook.js';
import { findAttachedClass } from '../interception/attached-class.js';
import {
  constructedClassOf,
  createdInstancesOf,
  type NestModule,
  type Registration,
} from '../nest-internals/container.js';
import { injectionHookKey } from '../nest-internals/instance-hook.js';
import { classOfInstance, rememberClass } from '../reflection/method-origin.js';
import { methodsOf, siteOf } from '../reflection/method-site.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';

/**
 * Attaches the instances of a provider, present and future, if `isWanted` says so of their class. Most have attached
 * themselves, but not where `@Validated` is implied or mixed in.
 */
export function enlist(
  application: Application,
  module: NestModule,
  registration: Registration,
  isWanted: (type: Class) => boolean,
): void {
  const constructed = constructedClassOf(registration);
  const classes = application.classesOf(module);
  if (constructed && !(classes.has(constructed) && injectionHookKey in constructed.prototype)) {
    rememberClass(constructed);
    if (isWanted(constructed)) {
      addInjectionHook(constructed);
      classes.register(constructed);
    }
  }
  for (const instance of createdInstancesOf(registration)) {
    if (findAttachedClass(instance)?.host.validator === application.validator) continue;
    const type = classOfInstance(instance);
    if (!type || !(type === constructed ? injectionHookKey in instance : isWanted(type))) continue;
    addInjectionHook(type);
    application.attach(instance, module);
  }
}

/** A mixin helper copies the methods of a `@Validated` class, often with its `constructor`, and nothing else of it. */
export function borrowsValidatedMethods(type: Class): boolean {
  const isForeign = (link: object): boolean => link.constructor.prototype !== link;
  return (
    prototypeChain(type).some((link) => isForeign(link) && isValidatedClass(link.constructor as Class)) ||
    methodsOf(type).some(({ method }) => siteOf(method))
  );
}
