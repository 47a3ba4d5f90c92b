import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { type Class, injectProperty, once, sharedKey } from '../../../core/src/internal.js';
import { pipesByParameter } from '../handlers/pipe-watcher.js';
import { attachedClassOf, findAttachedClass } from '../interception/attached-class.js';
import { moduleOf } from '../nest-internals/container.js';
import { findListeners } from '../nest-internals/enhancers.js';
import { type CallInterceptor, interceptHandlerCalls } from '../nest-internals/hooks/handler-calls.js';
import { FallbackCalls } from '../nest-internals/hooks/fallback-calls.js';
import { rememberClass } from '../reflection/method-origin.js';
import { applicationOf } from './application.js';

export const injectionHookKey = sharedKey('ModuleRef');

const handlerInterceptor: CallInterceptor = {
  wants: (instance) => injectionHookKey in instance,
  handle: (call) => attachedClassOf(call.instance).handlerCallAt(call.endpoint).handle(call),
  inputAt: (instance, endpoint, index, context) =>
    attachedClassOf(instance).handlerCallAt(endpoint).bracketedAt(index, context),
  pipesByParameter(instance, callback, shared) {
    const attached = findAttachedClass(instance);
    return attached && pipesByParameter(attached.host, attached.type, instance, callback, shared);
  },
  onMissed: (instance, methodName) => attachedClassOf(instance).reportFrozen(methodName),
};

const fallbackCalls = once(() => new FallbackCalls(handlerInterceptor));

/** Call it once the classes have their injection hooks, and before Nest registers their handlers. */
export function addFallbackCalls(modules: ModulesContainer): void {
  for (const listener of findListeners(modules)) if (hasInjectionHook(listener.type)) fallbackCalls().addTo(listener);
}

function hasInjectionHook(type: Class): boolean {
  return injectionHookKey in type.prototype;
}

export function interceptHandlers(): void {
  interceptHandlerCalls(handlerInterceptor);
}

/**
 * Lets the library see each instance that Nest constructs of a class, in any scope, and each call that Nest makes to
 * one. It adds an injected property whose setter attaches the instance. The token is `ModuleRef`, because every module
 * has one from the start: it identifies the instance's module, and depends on no provider.
 */
export function addInjectionHook(type: Class): void {
  interceptHandlers();
  rememberClass(type);
  injectProperty(type, { key: injectionHookKey, type: ModuleRef });
  if (hasInjectionHook(type)) return;
  Object.defineProperty(type.prototype, injectionHookKey, {
    configurable: true,
    set(this: object, moduleRef: unknown) {
      // The value may be a mock, since auto-mocking tools fill every injected property.
      if (moduleRef instanceof ModuleRef) applicationOf(moduleRef).attach(this, moduleOf(moduleRef));
    },
  });
}
