// What Nest's record of a provider says, and how to get its instance.
import type { InjectionToken } from '@nestjs/common';
import type { ContextId, ModuleRef, ModulesContainer } from '@nestjs/core';
import { moduleRefOf, type NestModule, type Registration } from './container.js';

export function moduleClassesOf(modules: ModulesContainer): { readonly name: string }[] {
  return [...modules.values()].map(({ metatype }) => metatype);
}

export function providersOf(module: NestModule): Registration[] {
  return [...module.providers.values()];
}

export function ownProvider(module: NestModule, token: InjectionToken): Registration | undefined {
  return module.providers.get(token);
}

export function tokenOf({ token }: Registration): InjectionToken {
  return token;
}

export function moduleNameOf({ host }: Registration): string | undefined {
  return host?.metatype.name;
}

/** Until the provider `isCreated`, this is null or an empty object of its class. */
export function sharedInstanceOf({ instance }: Registration): unknown {
  return instance;
}

export function isValueProvider({ metatype }: Registration): boolean {
  return !metatype;
}

export function isTransient(registration: Registration): boolean {
  return registration.isTransient;
}

/** Makes the instance of a transient provider, or that of a request-scoped one for the request whose id `idOf` gives. */
export function resolveProvider(
  registration: Registration,
  idOf?: (moduleRef: ModuleRef, isDurable: boolean) => ContextId,
): Promise<unknown> {
  const moduleRef = moduleRefOf(registration.host as NestModule);
  return moduleRef.resolve(registration.token, idOf?.(moduleRef, registration.isDependencyTreeDurable()));
}
