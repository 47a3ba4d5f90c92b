import { isClientStatus, sharedKey } from '../../../core/src/internal.js';
import type { ConstraintViolationException } from './constraint-violation.exception.js';

/**
 * The body of a fault: RFC 9457 problem details, `ValidationPipe`'s body, or one of your own.
 * @example `format: ({ violations }) => ({ fields: violations.map(({ path }) => path) })`
 */
export type FaultFormat = 'problem' | 'nest' | ((exception: ConstraintViolationException) => unknown);

/** How violations reach clients. @example `ValidationModule.forRoot({ status: 422, format: 'nest' })` */
export interface FaultOptions {
  /** The status of a fault that the caller caused, from 400 (the default) to 499. A constraint may have its own. */
  readonly status?: number;
  /** Adds `rejectedValue` to each error, unless the value is an object or `@Sensitive()`. Default false. */
  readonly exposeValues?: boolean;
  /**
   * The body of a fault. Default `'problem'`, for RFC 9457; `'nest'` gives the body of `ValidationPipe`, and a function
   * your own.
   */
  readonly format?: FaultFormat;
  /** Whose fault a bad argument to a service below a handler is. Default `'client'`; `'server'` makes it a 500. */
  readonly serviceViolations?: 'client' | 'server';
  /**
   * Picks a fault's language from what Nest injects as `REQUEST`. By default, and where it gives undefined or a locale
   * without messages, `Accept-Language` decides.
   * @example `resolveLocale: (request: { user?: User }) => request.user?.locale`
   */
  resolveLocale?(request: unknown): string | undefined;
  /** False leaves it to you to register `ConstraintViolationFilter`. Default true. */
  readonly registerFilter?: boolean;
}

/** The token under which a filter that the user registers finds the application's options. */
export const FAULT_OPTIONS = sharedKey('FaultOptions');

export function checkFaultOptions(options: FaultOptions = {}): FaultOptions {
  const { status = 400, format = 'problem', serviceViolations = 'client' } = options;
  if (!isClientStatus(status)) {
    throw invalidOption('status', status, 'an integer from 400 to 499');
  }
  if (format !== 'problem' && format !== 'nest' && typeof format !== 'function') {
    throw invalidOption('format', format, "'problem', 'nest' or a function of the exception");
  }
  if (serviceViolations !== 'client' && serviceViolations !== 'server') {
    throw invalidOption('serviceViolations', serviceViolations, "'client' or 'server'");
  }
  if (!['undefined', 'function'].includes(typeof options.resolveLocale)) {
    throw invalidOption('resolveLocale', typeof options.resolveLocale, 'a function of the request');
  }
  return options;
}

export function invalidOption(name: string, value: unknown, expected: string): TypeError {
  return new TypeError(`ValidationModule: the option "${name}" is ${String(value)}. Make it ${expected}.`);
}
