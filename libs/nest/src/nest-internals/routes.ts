// How Nest's router arrives at the paths of a route.
import { type INestApplication, RequestMethod } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';
import { type Class, isClass } from '../../../core/src/internal.js';
import { handlerKindsOf } from './handler-metadata.js';
import { decoratedParametersOf } from './parameters.js';

export interface RouteAddress {
  /** In lower case. */
  readonly verb: string;
  readonly paths: readonly string[];
  /** Without the global prefix. */
  readonly unprefixedPaths: readonly string[];
}

export interface RoutedController {
  readonly controller: Class;
  /** Undefined for a method that is not a route. */
  addressOf(method: object): RouteAddress | undefined;
}

/** Whether a route takes `@Res()` or `@Next()` without `passthrough`, so that Nest ignores its result. */
export function sendsOwnResponse(controller: Class, methodName: string): boolean {
  const method = Reflect.get(controller.prototype as object, methodName) as object;
  const takesResponse = decoratedParametersOf(controller, methodName).some(({ type }) => type === '1' || type === '2');
  const isPassedThrough = Reflect.getMetadata('__responsePassthrough__', controller, methodName) === true;
  return takesResponse && !isPassedThrough && handlerKindsOf(method).includes('route');
}

/** The status under which Nest sends a route's result as the body. Undefined if it sends something else. */
export function resultStatusOf(controller: Class, methodName: string, method: object): number | undefined {
  const isOtherwiseSent = ['__renderTemplate__', '__redirect__', '__sse__'].some((key) =>
    Reflect.hasMetadata(key, method),
  );
  if (isOtherwiseSent || sendsOwnResponse(controller, methodName)) return undefined;
  const isPost = Reflect.getMetadata('method', method) === RequestMethod.POST;
  return (Reflect.getMetadata('__httpCode__', method) as number | undefined) ?? (isPost ? 201 : 200);
}

/** What `@Header('Content-Type', …)` sets. */
export function contentTypeOf(method: object): string | undefined {
  const headers = (Reflect.getMetadata('__headers__', method) ?? []) as { name: string; value: unknown }[];
  const { value } = headers.find(({ name }) => name.toLowerCase() === 'content-type') ?? {};
  return typeof value === 'string' ? value : undefined;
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
