// How Nest's router arrives at the paths of a route.
import { type INestApplication, RequestMethod } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';
import { type Class, isClass } from '../../../core/src/internal.js';

export interface RouteAddress {
  /** In lower case. */
  readonly verb: string;
  readonly paths: readonly string[];
  /** Without the global prefix. */
  readonly unprefixedPaths: readonly string[];
}

export interface RoutedController {
  readonly controller: Class;
  /** Undefined for a method that is no route. */
  addressOf(method: object): RouteAddress | undefined;
}

export function routedControllersOf(app: INestApplication): RoutedController[] {
  const config = app.get(ApplicationConfig);
  const modules = app.get(ModulesContainer);
  return [...modules.values()].flatMap(({ metatype, controllers }) => {
    // RouterModule records a module's path per application.
    const modulePath = (Reflect.getMetadata(`__module_path__${modules.applicationId}`, metatype) ??
      Reflect.getMetadata('__module_path__', metatype)) as string | undefined;
    return [...controllers.values()]
      .map(({ metatype }): unknown => metatype)
      .filter(isClass)
      .map((controller) => ({
        controller,
        addressOf: (method: object) => addressOf(config, modulePath, controller, method),
      }));
  });
}

function addressOf(
  config: ApplicationConfig,
  modulePath: string | undefined,
  controller: Class,
  method: object,
): RouteAddress | undefined {
  const methodPath = Reflect.getMetadata('path', method) as string | undefined;
  const requestMethod = Reflect.getMetadata('method', method) as RequestMethod | undefined;
  if (methodPath === undefined || requestMethod === undefined) return undefined;
  const versioningOptions = config.getVersioning();
  const metadata = {
    modulePath,
    methodPath,
    ctrlPath: Reflect.getMetadata('path', controller) as string,
    methodVersion: Reflect.getMetadata('__version__', method) as string | undefined,
    controllerVersion: (Reflect.getMetadata('__version__', controller) as string) ?? versioningOptions?.defaultVersion,
    versioningOptions,
  };
  const pathsUnder = (globalPrefix: string): string[] =>
    new RoutePathFactory(config).create({ ...metadata, globalPrefix }, requestMethod);
  return {
    verb: RequestMethod[requestMethod].toLowerCase(),
    paths: pathsUnder(config.getGlobalPrefix()),
    unprefixedPaths: pathsUnder(''),
  };
}
