// Nest's container. The hooks go into the objects of one application, never into a prototype.
import { type InjectionToken, type NestInterceptor, Scope } from '@nestjs/common';
import { ApplicationConfig, ModuleRef, type ModulesContainer } from '@nestjs/core';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import { type Class, getOrCreate, isClass, isObject, isThenable, needsInjection } from '../../../core/src/internal.js';
import { misfit } from './hooks/misfit.js';
import { beforeCall, patchMethod } from './hooks/patch-method.js';

export type NestModule = Module;
export type Registration = InstanceWrapper<unknown>;

interface Container {
  readonly applicationConfig: ApplicationConfig | undefined;
  getModules(): ModulesContainer;
}

const modulesByRef = new WeakMap<ModuleRef, NestModule>();
const unusedConfigs = new WeakMap<Container, ApplicationConfig>();

export function containerOf(moduleRef: ModuleRef): Container {
  return Reflect.get(moduleRef, 'container') as Container;
}

export function modulesOf(moduleRef: ModuleRef): ModulesContainer {
  return containerOf(moduleRef).getModules();
}

export function moduleRefOf(module: NestModule): ModuleRef {
  return module.providers.get(ModuleRef)?.instance as ModuleRef;
}

/**
 * The application's configuration. On Nest 10.0 an application context has none, and applies no global enhancers. It
 * then gets a configuration that Nest never reads.
 */
export function configOf(moduleRef: ModuleRef): ApplicationConfig {
  const container = containerOf(moduleRef);
  if (!('applicationConfig' in container)) throw misfit(['NestContainer.applicationConfig']);
  return container.applicationConfig ?? getOrCreate(unusedConfigs, container, () => new ApplicationConfig());
}

export function moduleOf(moduleRef: ModuleRef): NestModule | undefined {
  if (!modulesByRef.has(moduleRef)) {
    for (const module of modulesOf(moduleRef).values()) modulesByRef.set(moduleRefOf(module), module);
  }
  return modulesByRef.get(moduleRef);
}

/** The providers, controllers and enhancers of a module, without aliases. */
export function registrationsOf(module: NestModule): Registration[] {
  const all = [...module.providers.values(), ...module.controllers.values(), ...module.injectables.values()];
  return all.filter((registration) => !registration.isAlias);
}

/** The class that Nest constructs for the provider; undefined for a factory or a value. */
export function constructedClassOf({ metatype, inject }: Registration): Class | undefined {
  return !inject && isClass(metatype) ? metatype : undefined;
}

/** The provider that a class of `module` would be injected with: its own, or one that an import exports. */
export function visibleProvider(module: NestModule, token: InjectionToken): Registration | undefined {
  const own = module.providers.get(token);
  if (own) return own;
  const reached = new Set(module.imports);
  for (const imported of reached) {
    if (imported.exports.has(token) && imported.providers.has(token)) return imported.providers.get(token);
    for (const inner of imported.imports) if (imported.exports.has(inner.metatype)) reached.add(inner);
  }
  return undefined;
}

/** Whether any provider, controller or enhancer depends on the token. Nest knows it once all providers exist. */
export function isInjected(modules: ModulesContainer, token: InjectionToken): boolean {
  const injects = (registration: Registration): boolean =>
    registration.getCtorMetadata()?.some((dependency) => dependency?.token === token) ||
    registration.getPropertiesMetadata()?.some(({ wrapper }) => wrapper?.token === token);
  return [...modules.values()].some(({ providers, controllers, injectables }) =>
    [providers, controllers, injectables].some((registrations) => [...registrations.values()].some(injects)),
  );
}

export function isCreated(registration: Registration): boolean {
  return registration.getInstanceByContextId(STATIC_CONTEXT).isResolved === true;
}

/**
 * The provider's instances that Nest has made at start-up: several if it is transient, none if it is request-scoped.
 */
export function createdInstancesOf(registration: Registration): object[] {
  const hosts = [registration.getInstanceByContextId(STATIC_CONTEXT), ...registration.getStaticTransientInstances()];
  // For a transient controller the router calls an empty object of the class, which Nest never marks as resolved.
  return hosts
    .filter((host) => host?.isResolved || registration.isTransient)
    .map((host) => host?.instance)
    .filter(isObject);
}

/**
 * Adds a `ModuleRef` property to a class whose injected properties Nest has already resolved. From then on Nest uses
 * its own list of them for each request, and no longer reads the metadata.
 */
export function injectModuleRefLate(module: NestModule, registration: Registration, key: symbol): void {
  const resolved = registration.getPropertiesMetadata();
  if (!resolved || resolved.some((property) => property.key === key)) return;
  registration.addPropertiesMetadata(key, module.providers.get(ModuleRef) as Registration);
}

/** Resolves when Nest is done with the provider for start-up, and rejects if it could not be made. */
export async function creationOf(registration: Registration): Promise<void> {
  const error: unknown = await registration.getInstanceByContextId(STATIC_CONTEXT).donePromise;
  if (error) throw error;
}

/** Nest caches the answer of `isDependencyTreeStatic`, so that is called only once the dependency tree is complete. */
export function isRequestScoped(registration: Registration, isComplete = isCreated(registration)): boolean {
  return registration.scope === Scope.REQUEST || (isComplete && !registration.isDependencyTreeStatic());
}

/**
 * Whether the class has dependencies. The `ModuleRef` property that we add to learn of its instances does not count.
 */
export function hasInjections(type: Class): boolean {
  return needsInjection(type, ({ type: token, key }) => token !== ModuleRef || typeof key !== 'symbol');
}

/** Reports each object that a value or factory provider gives, before its consumers receive it. */
export function watchProducts(registration: Registration, report: (product: unknown) => void): void {
  const reported = (product: unknown): unknown => {
    if (isThenable(product)) return Promise.resolve(product).then(reported);
    report(product);
    return product;
  };
  const { metatype, inject } = registration;
  if (inject && typeof metatype === 'function') {
    registration.metatype = new Proxy(metatype, {
      apply: (factory, self, args) => reported(Reflect.apply(factory, self, args)),
    });
  }
  const reportStatic = (): void => {
    const { instance } = registration;
    // Nest reports a rejection itself, when it injects the value.
    if (instance instanceof Promise) instance.then(report, () => undefined);
    else report(instance);
  };
  if (isCreated(registration)) reportStatic();
  // The promise resolves to an error if the provider failed. Reading its instance would then overflow the stack on Nest
  // 10.
  else void registration.getInstanceByContextId(STATIC_CONTEXT).donePromise?.then((error) => error ?? reportStatic());
}

/** Reports each lazily loaded module once it has all its providers, before any is made. An error fails the load. */
export function watchLazyModules(modules: ModulesContainer, report: (module: NestModule) => void): void {
  beforeCall(modules, 'set', ([, module]: [string, NestModule]) => {
    const stopWatching = beforeCall(module.providers.get(module.metatype) as Registration, 'createPrototype', () => {
      report(module);
      stopWatching();
    });
  });
}

/**
 * Nest registers global interceptors when all providers exist and no route or message handler is registered yet; it has no
 * lifecycle hook at that point. `decide` runs then, and the interceptor becomes the outermost or is left out.
 */
export function decideOnInterceptor(
  moduleRef: ModuleRef,
  isOurs: (interceptor: NestInterceptor) => boolean,
  decide: () => boolean,
): void {
  const config = configOf(moduleRef);
  patchMethod<[NestInterceptor], unknown>(config, 'addGlobalInterceptor', (add, [interceptor]) => {
    if (!isOurs(interceptor)) add(interceptor);
    else if (decide()) config.getGlobalInterceptors().unshift(interceptor);
  });
}
