// Which class a provider is registered under, and which class it really has.
import type { ClassProvider } from '@nestjs/common';
import type { NestContainer } from '@nestjs/core';
import { type Class, isClass, isInjectable } from '../../../core/src/internal.js';
import { constructedClassOf, hasInjections, type NestModule, type Registration, visibleProvider } from './container.js';

/**
 * The class that is the provider's token, if the provider may be of another class. Undefined too if the module lists
 * the class as its own provider, since a test has then overridden that.
 */
export function classTokenOf(module: NestModule, { token, metatype }: Registration): Class | undefined {
  if (!isClass(token) || token === metatype) return undefined;
  const isItself = (provider: unknown): boolean => {
    const { provide = provider, useClass = provider } = (provider ?? {}) as Partial<ClassProvider>;
    return provide === token && useClass === token;
  };
  return listedProvidersOf(module).some(isItself) ? undefined : token;
}

/** Nothing marks an abstract class at run time. One that Nest could construct with dependencies counts as concrete. */
export function looksConcrete(token: Class): boolean {
  return isInjectable(token) && hasInjections(token);
}

export function abstractTokenOf(module: NestModule, registration: Registration): Class | undefined {
  const token = classTokenOf(module, registration);
  return token && !looksConcrete(token) ? token : undefined;
}

/** The class that Nest constructs for the provider, through any aliases. Undefined for a value or a factory. */
export function providedClassOf(module: NestModule, registration: Registration): Class | undefined {
  return constructedClassOf(aliasTargetOf(module, registration));
}

/** The aliases of values and factories. */
export function aliasesOfProducts(module: NestModule): Registration[] {
  return [...module.providers.values()].filter((provider) => provider.isAlias && !providedClassOf(module, provider));
}

function listedProvidersOf(module: NestModule): unknown[] {
  const container = Reflect.get(module, 'container') as NestContainer;
  const listed = Reflect.getMetadata('providers', module.metatype) as unknown[] | undefined;
  return [...(listed ?? []), ...(container.getDynamicMetadataByToken(module.token, 'providers') ?? [])];
}

function aliasTargetOf(module: NestModule, registration: Registration): Registration {
  const chain = new Set([registration]);
  let last = registration;
  for (last of chain) {
    const target = last.isAlias ? visibleProvider(last.host ?? module, last.inject?.[0] as Class) : undefined;
    if (target) chain.add(target);
  }
  return last;
}
