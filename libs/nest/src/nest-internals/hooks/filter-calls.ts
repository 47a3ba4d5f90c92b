// Nest runs one exception filter and then nothing else, and does not tell that filter which handler failed. So each
// filter is wrapped where Nest lists the filters of a handler, in the base class that all transports share.
import type { ArgumentsHost } from '@nestjs/common';
import { BaseExceptionFilterContext } from '@nestjs/core/exceptions/base-exception-filter-context.js';
import { afterCall, isFirstPatch } from './patch-method.js';

export interface FilterCall {
  readonly exception: unknown;
  readonly host: ArgumentsHost;
  /** The method that failed. */
  readonly handler: object | undefined;
  /** The arguments of the filter's `@Catch`. */
  readonly caught: readonly unknown[];
  /** Runs the filter. */
  proceed(): unknown;
}

interface ListedFilter {
  func(exception: unknown, host: ArgumentsHost): unknown;
  readonly exceptionMetatypes?: readonly unknown[];
}

/** Once per process, before Nest registers the handlers. */
export function interceptFilterCalls(intercept: (call: FilterCall) => unknown): void {
  const { prototype } = BaseExceptionFilterContext;
  if (!isFirstPatch(prototype, 'FilterCalls')) return;
  afterCall(prototype, 'createContext', (filters: ListedFilter[], [, handler]: [object, object?]) => {
    for (const filter of filters) {
      const { func, exceptionMetatypes: caught = [] } = filter;
      filter.func = (exception, host) =>
        intercept({ exception, host, handler, caught, proceed: () => func(exception, host) });
    }
  });
}

/** `KafkaRetriableException`, with which a filter asks for the message again. Nest knows it in the same way. */
export function asksForRedelivery(error: unknown): boolean {
  return (error as { getError?(): unknown } | null | undefined)?.getError?.() === error && Boolean(error);
}
