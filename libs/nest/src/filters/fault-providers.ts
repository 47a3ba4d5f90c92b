import { HttpException, type InjectionToken, type Provider } from '@nestjs/common';
import { HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core';
import { isObject } from '../../../core/src/internal.js';
import { ConstraintViolationFilter } from './constraint-violation.filter.js';
import { configOf } from '../nest-internals/container.js';
import { interceptFilterCalls } from '../nest-internals/hooks/filter-calls.js';
import { watchHandlerErrors } from '../nest-internals/hooks/handler-errors.js';
import { watchMessageServers } from '../nest-internals/hooks/message-servers.js';
import { replaceSseErrors } from '../nest-internals/hooks/sse.js';
import { INTERNAL_ERROR } from '../fault-bodies/fault-bodies.js';
import { isFailedCheck } from '../faults/failed-check.js';
import { logFailedCheck } from '../faults/fault-log.js';
import { noteDelivery } from '../transports/brokers.js';
import { noteEvent } from '../transports/events.js';
import { findGolevelupConnections } from '../transports/golevelup.js';
import { FallbackFilter } from './fallback-filter.js';
import { checkFaultOptions, FAULT_OPTIONS, type FaultOptions } from '../faults/fault-options.js';
import { concealFailedChecks } from './graphql-resolvers.js';
import { isOurs, ModuleFilter } from './module-filter.js';
import { aroundFilter } from './user-filters.js';
import { addLastGlobalFilter, findListeners, globalFiltersOf } from '../nest-internals/enhancers.js';

const gatewayFallback = new FallbackFilter();
const messageFallback = new FallbackFilter();

/** The providers that make faults reach clients. The module exports `FAULT_OPTIONS`, for filters that users register. */
export function faultProviders(options: InjectionToken): Provider[] {
  return [
    { provide: FAULT_OPTIONS, inject: [options], useFactory: checkFaultOptions },
    ConstraintViolationFilter,
    {
      provide: Symbol('ConstraintViolationFilter registration'),
      inject: [FAULT_OPTIONS, ConstraintViolationFilter, ModuleRef, ModulesContainer, HttpAdapterHost],
      useFactory: registerFilter,
    },
    {
      provide: Symbol('GraphQL resolvers'),
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) => ({ onApplicationBootstrap: () => concealFailedChecks(modules) }),
    },
  ];
}

// This runs while providers are made, because a hybrid application registers its message handlers before any lifecycle hook.
function registerFilter(
  options: FaultOptions,
  violationFilter: ConstraintViolationFilter,
  moduleRef: ModuleRef,
  modules: ModulesContainer,
  adapterHost: HttpAdapterHost,
): boolean {
  const listeners = findListeners(modules);
  const controllers = listeners.filter(({ isGateway }) => !isGateway);
  if (controllers.length > 0) watchMessageServers(modules, { onEvent: noteEvent, onUnsettled: noteDelivery });
  findGolevelupConnections(modules);
  interceptFilterCalls(aroundFilter);
  replaceSseErrors(concealedFromSse);
  if (options.registerFilter === false) return false;

  const config = configOf(moduleRef);
  const filter = new ModuleFilter(violationFilter);
  addLastGlobalFilter(config, filter);
  const gateways = listeners.filter(({ isGateway }) => isGateway);
  gatewayFallback.install(config, gateways, { filter, takes: isOurs });

  // A filter on a class outranks the user's global ones, so it steps aside wherever those apply: always in a standalone
  // microservice, and in a hybrid application for the calls that also pass through its global interceptors.
  const underGlobalFilters = new WeakSet<object>();
  if (controllers.length > 0 && adapterHost.httpAdapter) {
    watchHandlerErrors(config, {
      wants: (instance) => globalFiltersOf(config).length > 1 && messageFallback.isOn(instance.constructor),
      onError: (error) => void (isObject(error) && isOurs(error) && underGlobalFilters.add(error)),
    });
  }
  messageFallback.install(config, controllers, {
    filter,
    takes: (exception) =>
      isOurs(exception) && Boolean(adapterHost.httpAdapter) && !underGlobalFilters.has(exception as object),
  });
  return true;
}

/**
 * Replaces a failed check's error with a plain 500 in server-sent events. Nest 10 would send the text of any error, and
 * later versions the text of an error with a `statusCode`.
 */
function concealedFromSse(error: unknown): unknown {
  if (!isFailedCheck(error)) return error;
  logFailedCheck(error);
  return new HttpException(INTERNAL_ERROR, 500);
}
