// Sees the errors that a global interceptor would see, without being one. Any interceptor changes how Nest answers: on
// Nest 10 and 11.0 an SSE route then sends status 200 before its handler can throw.
import type { ApplicationConfig } from '@nestjs/core';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { isObservable, tap } from 'rxjs';
import { once } from '../../../../core/src/internal.js';
import { afterCall, patchMethod } from './patch-method.js';

export interface ErrorWatcher {
  /** Whether to watch the handlers of `instance`. It is called when Nest registers each. */
  wants(instance: object): boolean;
  onError(error: unknown): void;
}

/** Each key is an application's configuration, or the list of interceptors that Nest has made for a handler. */
const watchers = new WeakMap<object, ErrorWatcher>();

/** Watches the handlers to which the global enhancers of `config` apply. The errors of guards are not reported. */
export function watchHandlerErrors(config: ApplicationConfig, watcher: ErrorWatcher): void {
  watchers.set(config, watcher);
  watchRegistrations();
}

const watchRegistrations = once(() =>
  afterCall(
    InterceptorsContextCreator.prototype,
    'create',
    (interceptors: object, [instance]: [object], { config }: { config?: ApplicationConfig }) => {
      const watcher = config && watchers.get(config);
      if (!watcher?.wants(instance)) return;
      watchers.set(interceptors, watcher);
      watchCalls();
    },
  ),
);

const watchCalls = once(() =>
  patchMethod<[object], Promise<unknown>>(InterceptorsConsumer.prototype, 'intercept', (intercept, args) => {
    const onError = watchers.get(args[0])?.onError;
    if (!onError) return intercept(...args);
    return intercept(...args).then(
      (result) => (isObservable(result) ? result.pipe(tap({ error: onError })) : result),
      (error: unknown) => {
        onError(error);
        throw error;
      },
    );
  }),
);
