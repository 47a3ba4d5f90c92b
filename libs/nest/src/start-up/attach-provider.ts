import { type Class, prototypeChain } from '../../../core/src/internal.js';
import type { Application } from '../application/application.js';
import { addInjectionHook, injectionHookKey } from '../application/injection-hook.js';
import { isAttachedTo } from '../interception/attached-class.js';
import {
  constructedClassOf,
  createdInstancesOf,
  injectModuleRefLate,
  type NestModule,
  type Registration,
} from '../nest-internals/container.js';
import { classOfInstance, rememberClass } from '../reflection/method-origin.js';
import { methodsOf, siteOf } from '../reflection/method-site.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';

/**
 * Attaches the present and future instances of a provider, if `isWanted` accepts their class. Most instances attach
 * themselves. They do not where `@Validated` is implied, mixed in, or hidden from Nest by a Proxy of the class.
 */
export function attachProvider(
  application: Application,
  module: NestModule,
  registration: Registration,
  isWanted: (type: Class) => boolean,
): void {
  const constructed = constructedClassOf(registration);
  if (constructed) rememberClass(constructed);
  if (constructed && isWanted(constructed)) {
    addInjectionHook(constructed);
    injectModuleRefLate(module, registration, injectionHookKey);
    application.classesOf(module).register(constructed);
  }
  for (const instance of createdInstancesOf(registration)) {
    const type = classOfInstance(instance);
    // Only an instance of the constructed class is asked for the key, since a strict mock throws at a key that it does
    // not know.
    if (!type || !(type === constructed ? injectionHookKey in instance : isWanted(type))) continue;
    if (isAttachedTo(instance, application.validator)) continue;
    addInjectionHook(type);
    application.attach(instance, module);
  }
}

/**
 * Whether a mixin helper has copied methods of a `@Validated` class to `type`. Such a helper often copies `constructor`
 * too, but no metadata.
 */
export function borrowsValidatedMethods(type: Class): boolean {
  const hasCopiedConstructor = (link: object): boolean => link.constructor.prototype !== link;
  return (
    prototypeChain(type).some((link) => hasCopiedConstructor(link) && isValidatedClass(link.constructor as Class)) ||
    methodsOf(type).some(({ method }) => siteOf(method))
  );
}
