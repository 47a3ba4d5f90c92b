// Sees the errors that a global interceptor would see, without being one. Any interceptor changes how Nest answers: on
// Nest 10 and 11.0 an SSE route then sends status 200 before its handler can throw.
import type { ApplicationConfig } from '@nestjs/core';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { isObservable, tap } from 'rxjs';
import { once } from '../../../../core/src/internal.js';
import { afterCall, patchMethod } from './patch-method.js';

export interface ErrorWatcher {
  /** Asked when Nest registers a handler of `instance`. */
  wants(instance: object): boolean;
  onError(error: unknown): void;
}

/** By an application's configuration, and by the list of interceptors that Nest has made for a handler. */
const watchers = new WeakMap<object, ErrorWatcher>();

/** For the handlers to which the global enhancers of `config` apply. It reports no error of a guard. */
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
