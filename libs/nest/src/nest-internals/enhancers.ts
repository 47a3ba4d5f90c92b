// Where Nest keeps filters, interceptors and pipes, and the order in which it asks them.
import { Catch, type Type } from '@nestjs/common';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { isGatewayClass, isHandlerMethod, isMicroserviceHandler } from './handler-metadata.js';

const ENHANCER_KEYS = { filter: '__exceptionFilters__', interceptor: '__interceptors__', pipe: '__pipes__' };

/** A class that Nest may call without the application's global filters. */
export interface Listener {
  readonly type: Type;
  readonly isGateway: boolean;
  /** The methods that any transport calls. */
  readonly handlers: readonly object[];
  /** Makes this application use `instance` wherever the class names `filter`. */
  provideFilter(filter: Type, instance: object): void;
}

/** What `@UseFilters`, `@UseInterceptors` or `@UsePipes` put on a class or a method. */
export function enhancersOf(target: object, kind: keyof typeof ENHANCER_KEYS): object[] {
  return (Reflect.getMetadata(ENHANCER_KEYS[kind], target) ?? []) as object[];
}

/** The gateways, and the controllers that have message handlers. */
export function findListeners(modules: ModulesContainer): Listener[] {
  const listeners: Listener[] = [];
  for (const module of modules.values()) {
    const provideFilter = (filter: Type, instance: object): void => {
      // Nest's scanner has already registered it if an earlier application put it on the class.
      if (!module.injectables.has(filter)) module.addInjectable({ provide: filter, useValue: instance }, 'filter');
    };
    for (const type of classesOf(module.providers.values())) {
      if (isGatewayClass(type)) listeners.push({ type, isGateway: true, handlers: handlersOf(type), provideFilter });
    }
    for (const type of classesOf(module.controllers.values())) {
      const handlers = handlersOf(type);
      if (handlers.some(isMicroserviceHandler)) listeners.push({ type, isGateway: false, handlers, provideFilter });
    }
  }
  return listeners;
}

/** The methods among which Nest looks for handlers. */
export function methodNamesOf(type: Type): string[] {
  return new MetadataScanner().getAllMethodNames(type.prototype as object);
}

function handlersOf(type: Type): object[] {
  return methodNamesOf(type)
    .map((name) => Reflect.get(type.prototype as object, name) as object)
    .filter(isHandlerMethod);
}

function classesOf(wrappers: Iterable<{ readonly metatype: unknown }>): Type[] {
  return [...wrappers].map(({ metatype }) => metatype).filter((type): type is Type => typeof type === 'function');
}

/** `@Catch` with a test in place of a class. Nest chooses filters with `instanceof`, which any object can answer. */
export function CatchIf(takes: (exception: unknown) => boolean): ClassDecorator {
  return Catch({ [Symbol.hasInstance]: takes } as unknown as Type);
}

/** Adds a filter that Nest tries after the class's others. It goes first in the list, which Nest reads backwards. */
export function addLastClassFilter(type: Type, filter: object): void {
  const present = enhancersOf(type, 'filter');
  if (!present.includes(filter)) Reflect.defineMetadata(ENHANCER_KEYS.filter, [filter, ...present], type);
}

/** Adds an interceptor that runs inside the other interceptors of that class or method. */
export function addLastInterceptor(target: object, interceptor: object): void {
  Reflect.defineMetadata(ENHANCER_KEYS.interceptor, [...enhancersOf(target, 'interceptor'), interceptor], target);
}

/**
 * Adds a filter that Nest tries after all other global ones. It goes first in the list, which Nest reads backwards. An
 * `APP_FILTER` would be tried before those of the root module.
 */
export function addLastGlobalFilter(
  config: ApplicationConfig,
  filter: Parameters<ApplicationConfig['addGlobalFilter']>[0],
): void {
  config.getGlobalFilters().unshift(filter);
}

/** The global filters. A request-scoped one is given as its registration. */
export function globalFiltersOf(config: ApplicationConfig): object[] {
  return [...config.getGlobalFilters(), ...config.getGlobalRequestFilters()];
}
