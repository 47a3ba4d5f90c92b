// Which class a provider is registered under, and which class it really has.
import { type Class, isClass, isInjectable } from '../../../core/src/internal.js';
import { constructedClassOf, hasInjections, type NestModule, type Registration, visibleProvider } from './container.js';

/**
 * The class that is the provider's token, if it may be abstract and the provider is of another class. Nothing marks an
 * abstract class at run time. A class is taken as concrete if Nest could construct it with dependencies, or if its
 * module lists it as a provider and a test has overridden that.
 */
export function abstractTokenOf(module: NestModule, { token, metatype }: Registration): Class | undefined {
  if (!isClass(token) || token === metatype || (isInjectable(token) && hasInjections(token))) return undefined;
  const listed = Reflect.getMetadata('providers', module.metatype) as unknown[] | undefined;
  return listed?.includes(token) ? undefined : token;
}

/** The class that Nest constructs for the provider, through any aliases. Undefined for a value or a factory. */
export function providedClassOf(module: NestModule, registration: Registration): Class | undefined {
  return constructedClassOf(aliasTargetOf(module, registration));
}

/** The aliases of values and factories. */
export function aliasesOfProducts(module: NestModule): Registration[] {
  return [...module.providers.values()].filter((provider) => provider.isAlias && !providedClassOf(module, provider));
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
