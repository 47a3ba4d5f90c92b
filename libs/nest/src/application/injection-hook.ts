import { Inject } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { sharedKey } from '../../../core/src/internal.js';
import { applicationOf } from './application.js';
import { moduleOf } from '../nest-internals/container.js';

const injectionHookKey = sharedKey('ModuleRef');

/**
 * Makes Nest announce each instance that it constructs, in any scope, by injecting a property. The token is `ModuleRef`
 * because every module has one from the start: it names the instance's module, and waits for no provider.
 */
export function addInjectionHook(prototype: object): void {
  if (injectionHookKey in prototype) return;
  Object.defineProperty(prototype, injectionHookKey, {
    configurable: true,
    set(this: object, moduleRef: unknown) {
      // Auto-mocking tools fill every injected property.
      if (moduleRef instanceof ModuleRef) applicationOf(moduleRef).attach(this, moduleOf(moduleRef));
    },
  });
  Inject(ModuleRef)(prototype, injectionHookKey);
}
