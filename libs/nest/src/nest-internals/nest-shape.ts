// Checks what this folder assumes of @nestjs/common and @nestjs/core. The optional packages cannot be loaded here, so
// only the tests check their metadata keys.
import { Body, Get, Headers, Inject, Param, Query, UseFilters, UseInterceptors, UsePipes } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { declaresInjections } from '../../../core/src/internal.js';
import { configOf, containerOf, type NestModule } from './container.js';
import { enhancersOf } from './enhancers.js';
import { handlerKindsOf } from './handler-metadata.js';
import { misfit } from './hooks/misfit.js';
import { decoratedParametersOf, ParameterType } from './parameters.js';

const MEMBERS = {
  ApplicationConfig: [
    'addGlobalInterceptor',
    'getGlobalFilters',
    'getGlobalInterceptors',
    'getGlobalPipes',
    'getGlobalRequestFilters',
    'getGlobalRequestPipes',
  ],
  Module: ['addInjectable', 'controllers', 'exports', 'imports', 'injectables', 'metatype', 'providers'],
  InstanceWrapper: [
    'addPropertiesMetadata',
    'createPrototype',
    'getPropertiesMetadata',
    'getStaticTransientInstances',
    'getInstanceByContextId',
    'isDependencyTreeDurable',
    'isDependencyTreeStatic',
    'isTransient',
  ],
};

const checked = new WeakSet<object>();

/** Throws if Nest has changed so that a check could be skipped in silence. It looks once per process. */
export function assertNestFits(moduleRef: ModuleRef): void {
  // Each module's reference has a class of its own, so the container's class stands for the installed Nest.
  const nest = containerOf(moduleRef)?.constructor;
  if (checked.has(nest)) return;
  const misfits = [...containerMisfits(moduleRef), ...metadataMisfits()];
  if (misfits.length === 0) return void checked.add(nest);
  throw misfit(misfits);
}

function containerMisfits(moduleRef: ModuleRef): string[] {
  const container = containerOf(moduleRef);
  if (typeof container?.getModules !== 'function') return ['ModuleRef.container'];
  const [module]: (NestModule | undefined)[] = [...container.getModules().values()];
  const samples: Record<string, object | undefined> = {
    ApplicationConfig: configOf(moduleRef),
    Module: module,
    InstanceWrapper: module?.providers?.get(ModuleRef),
  };
  return Object.entries(MEMBERS).flatMap(([name, members]) =>
    members.filter((member) => !(member in (samples[name] ?? {}))).map((member) => `${name}.${member}`),
  );
}

/** Applies Nest's public decorators, and reads back what they wrote. */
function metadataMisfits(): string[] {
  class Probe {
    handle(): void {}
  }
  const { prototype } = Probe;
  const enhancer = { transform: () => undefined, intercept: () => undefined as never, catch: () => undefined };
  Get()(prototype, 'handle', { value: prototype.handle });
  [Body, Query, Param, Headers].forEach((decorator, index) => decorator()(prototype, 'handle', index));
  for (const use of [UsePipes, UseInterceptors, UseFilters]) use(enhancer)(Probe);
  Inject(ModuleRef)(prototype, 'injected');

  const { body, query, path, header } = ParameterType;
  const parameterTypes = decoratedParametersOf(Probe, 'handle').map(({ type }) => type);
  const fits = {
    routes: handlerKindsOf(prototype.handle).includes('route'),
    parameters: parameterTypes.join() === [body, query, path, header].join(),
    enhancers: (['pipe', 'interceptor', 'filter'] as const).every((kind) =>
      enhancersOf(Probe, kind).includes(enhancer),
    ),
    injections: declaresInjections(Probe),
  };
  return Object.entries(fits).flatMap(([name, isRead]) => (isRead ? [] : `the metadata of ${name}`));
}
