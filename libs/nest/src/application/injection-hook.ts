import type { ModuleRef } from '@nestjs/core';
import type { Class } from '../../../core/src/internal.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { attachedClassOf, findAttachedClass } from '../interception/attached-class.js';
import { moduleOf } from '../nest-internals/container.js';
import { type CallInterceptor, interceptHandlerCalls } from '../nest-internals/handler-calls.js';
import { announceInstances, injectionHookKey } from '../nest-internals/instance-hook.js';
import { rememberClass } from '../reflection/method-origin.js';
import { applicationOf } from './application.js';

const handlerInterceptor: CallInterceptor = {
  wants: (instance) => injectionHookKey in instance,
  handle: (call) => attachedClassOf(call.instance).handlerCallAt(call.endpoint).handle(call),
  inputAt: (instance, endpoint, index, context) =>
    attachedClassOf(instance).handlerCallAt(endpoint).bracketedAt(index, context),
  pipesByParameter(instance, callback, shared) {
    const attached = findAttachedClass(instance);
    return attached && pipeShareOf(attached.host)?.pipesByParameter(attached.type, instance, callback, shared);
  },
  onMissed: (instance, methodName) => attachedClassOf(instance).reportFrozen(methodName),
};

const hook: PropertyDescriptor = {
  configurable: true,
  set(this: object, moduleRef: ModuleRef) {
    applicationOf(moduleRef).attach(this, moduleOf(moduleRef));
  },
};

/** Repeatable. */
export function hookIntoNest(): void {
  announceInstances();
  interceptHandlerCalls(handlerInterceptor);
}

/** Makes Nest announce each instance of the class that it constructs, in any scope, and each call that it makes to one. */
export function addInjectionHook(type: Class): void {
  hookIntoNest();
  rememberClass(type);
  if (!(injectionHookKey in type.prototype)) Object.defineProperty(type.prototype, injectionHookKey, hook);
}
