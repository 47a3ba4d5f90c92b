// Where Nest keeps filters, guards and interceptors, and the order in which it asks them.
import type { NestInterceptor, Type } from '@nestjs/common';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { isEventHandler, isGatewayClass, isMicroserviceHandler } from './handler-metadata.js';

const ENHANCER_KEYS = { filter: '__exceptionFilters__', guard: '__guards__', pipe: '__pipes__' };

/** A class that Nest may call without the application's global filters. */
export interface Listener {
  readonly type: Type;
  readonly isGateway: boolean;
  readonly handlesEvents: boolean;
  /** Makes this application resolve `filter`, where the class names it, to `instance`. */
  provideFilter(filter: Type, instance: object): void;
}

/** What `@UseFilters`, `@UseGuards` or `@UsePipes` put on a class or a method. */
export function enhancersOf(target: object, kind: keyof typeof ENHANCER_KEYS): object[] {
  return (Reflect.getMetadata(ENHANCER_KEYS[kind], target) ?? []) as object[];
}

/** The gateways, and the controllers that have message handlers. */
export function findListeners(modules: ModulesContainer): Listener[] {
  const scanner = new MetadataScanner();
  const listeners: Listener[] = [];
  for (const module of modules.values()) {
    const provideFilter = (filter: Type, instance: object): void => {
      // Nest's scanner has already registered it if an earlier application put it on the class.
      if (!module.injectables.has(filter)) module.addInjectable({ provide: filter, useValue: instance }, 'filter');
    };
    for (const type of classesOf(module.providers.values())) {
      if (isGatewayClass(type)) listeners.push({ type, isGateway: true, handlesEvents: false, provideFilter });
    }
    for (const type of classesOf(module.controllers.values())) {
      const prototype = type.prototype as Record<string, object>;
      const methods = scanner.getAllMethodNames(prototype).map((name) => prototype[name] as object);
      if (!methods.some(isMicroserviceHandler)) continue;
      listeners.push({ type, isGateway: false, handlesEvents: methods.some(isEventHandler), provideFilter });
    }
  }
  return listeners;
}

function classesOf(wrappers: Iterable<{ readonly metatype: unknown }>): Type[] {
  return [...wrappers].map(({ metatype }) => metatype).filter((type): type is Type => typeof type === 'function');
}

/** The first guard of a class runs first, and its first filter is asked last. */
export function prependToClass(type: Type, kind: keyof typeof ENHANCER_KEYS, enhancer: object): void {
  const present = enhancersOf(type, kind);
  if (!present.includes(enhancer)) Reflect.defineMetadata(ENHANCER_KEYS[kind], [enhancer, ...present], type);
}

/** Nest asks the global filters from last to first; an `APP_FILTER` could not get behind the root module's. */
export function addLastGlobalFilter(
  config: ApplicationConfig,
  filter: Parameters<ApplicationConfig['addGlobalFilter']>[0],
): void {
  config.getGlobalFilters().unshift(filter);
}

/** Any global interceptor slows every route, so this one is added only once the user adds a global filter. */
export function interceptOnceFiltered(config: ApplicationConfig, interceptor: NestInterceptor): void {
  for (const name of ['addGlobalFilter', 'addGlobalRequestFilter', 'useGlobalFilters'] as const) {
    const add = config[name].bind(config) as (...filters: unknown[]) => void;
    config[name] = (...filters: unknown[]) => {
      const interceptors = config.getGlobalInterceptors();
      if (!interceptors.includes(interceptor)) interceptors.unshift(interceptor);
      add(...filters);
    };
  }
}
