import { RequestMethod } from '@nestjs/common';
import { ExternalContextCreator, type ModuleRef } from '@nestjs/core';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { sharedKey } from '../../../core/src/internal.js';
import { containerOf } from './container.js';
import { misfit } from './nest-shape.js';

/** Marks a probe, and is the result of its call if that was taken. */
export const probeKey = sharedKey('EndpointProbe');

class ValidationProbe {
  readonly [probeKey] = true;
  hasRun = false;

  handle(): void {
    this.hasRun = true;
  }
}

/** Has Nest call handlers of our own, which must not get past. Otherwise no client's input would be checked. */
export async function assertCallsIntercepted(moduleRef: ModuleRef): Promise<void> {
  const probe = new ValidationProbe();
  const unenhanced = { guards: false, interceptors: false, filters: false };
  const call = moduleRef
    .get(ExternalContextCreator, { strict: false })
    .create(probe, probe.handle, 'handle', undefined, undefined, undefined, undefined, unenhanced);
  if ((await call()) !== probeKey) throw misfit(['the way in which it calls handlers']);

  // A tracing agent that wraps routes may trip over the made-up request, so only a call that got past counts.
  await callAsRoute(moduleRef, probe).catch(() => undefined);
  if (probe.hasRun) throw misfit(['the way in which it calls routes']);
}

/** Through a router that has none of the application's enhancers, and no server. */
async function callAsRoute(moduleRef: ModuleRef, probe: ValidationProbe): Promise<void> {
  const ignore = (): void => undefined;
  const [unused, none] = [{} as never, { create: () => [] } as never];
  const router = new RouterExecutionContext(
    unused,
    new PipesContextCreator(containerOf(moduleRef) as never),
    new PipesConsumer(),
    none,
    unused,
    none,
    new InterceptorsConsumer(),
    { status: ignore, reply: ignore } as never,
  );
  await router.create(probe, probe.handle, 'handle', '', RequestMethod.GET)({}, {}, ignore);
}
