import { type ArgumentsHost, Catch, HttpException } from '@nestjs/common';
import { APP_FILTER, BaseExceptionFilter } from '@nestjs/core';
import { EMPTY, of, throwError } from 'rxjs';

type Catching = (exception: unknown, host: ArgumentsHost) => unknown;

const asIfHttp: Catching = (exception, host) => new BaseExceptionFilter().catch(exception, host);

/** What catch-all filters do with an exception of a message handler. */
export const generalFilters = {
  'acts as SentryGlobalFilter does': (exception, host) => {
    if (host.getType() !== 'rpc') return asIfHttp(exception, host);
    if (exception instanceof HttpException) throw exception;
  },
  'returns nothing': () => undefined,
  'rejects with the exception': (exception) => Promise.reject(exception),
  'answers with an error of its own': () => throwError(() => 'mine'),
  'answers so later': async () => throwError(() => 'mine'),
  'answers with a value': () => of('mine'),
  'gives an empty stream': () => EMPTY,
} satisfies Record<string, Catching>;

/** A global filter, and the exceptions that it has been given. */
export function globalFilter(catching: Catching, ...types: any[]) {
  const seen: unknown[] = [];
  @Catch(...types)
  class UsersFilter {
    catch(exception: unknown, host: ArgumentsHost) {
      seen.push(exception);
      return catching(exception, host);
    }
  }
  return { seen, provider: { provide: APP_FILTER, useClass: UsersFilter } };
}
