import { RequestMethod } from '@nestjs/common';
import { ExternalContextCreator, type ModuleRef } from '@nestjs/core';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { sharedKey } from '../../../../core/src/internal.js';
import { containerOf } from '../container.js';
import { misfit } from './misfit.js';
import { afterCall } from './patch-method.js';

/** Marks a probe. A call of the probe's handler returns this key if the hook intercepted it. */
export const probeKey = sharedKey('EndpointProbe');

class ValidationProbe {
  readonly [probeKey] = true;
  /** The handler is a field, so that each probe has a new function without an earlier probe's hook. */
  readonly handle = (): void => undefined;
}

/**
 * Stops start-up unless the hook intercepts test handlers of our own. Without the hook, no client's input would be
 * checked.
 */
export async function assertCallsIntercepted(moduleRef: ModuleRef): Promise<void> {
  const probe = new ValidationProbe();
  const unenhanced = { guards: false, interceptors: false, filters: false };
  const call = moduleRef
    .get(ExternalContextCreator, { strict: false })
    .create(probe, probe.handle, 'handle', undefined, undefined, undefined, undefined, unenhanced);
  if ((await call()) !== probeKey) throw misfit(['the way in which it calls handlers']);
  assertRoutesHooked(moduleRef);
}

/** Registers a route with a router that has no server. The route is not called, since tracers would report that. */
function assertRoutesHooked(moduleRef: ModuleRef): void {
  const probe = new ValidationProbe();
  const pipes = new PipesContextCreator(containerOf(moduleRef) as never);
  let isHooked = false;
  let failure: unknown;
  // The test looks at the callback that Nest passes, since a tracer may have replaced `probe.handle`.
  afterCall(pipes, 'create', (_, [, callback]: [object, object]) => (isHooked = Object.hasOwn(callback, 'apply')));
  const [unused, none] = [{} as never, { create: () => [] } as never];
  try {
    const router = new RouterExecutionContext(unused, pipes, unused, none, unused, none, unused, unused);
    router.create(probe, probe.handle, 'handle', '', RequestMethod.GET);
  } catch (error) {
    failure = error;
  }
  if (!isHooked) throw misfit(['the way in which it calls routes'], failure);
}
