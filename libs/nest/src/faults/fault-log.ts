import { inspect } from 'node:util';
import { Logger } from '@nestjs/common';
import { asLogLine, type FailureReport, summarize } from './failure-report.js';

const logger = new Logger('ConstraintViolation');
const loggedEvents = new WeakSet<FailureReport>();

/** Logs a server fault in full, since the client is told nothing about it. */
export function logServerFault(report: FailureReport, stack: string | undefined): void {
  const subject = report.kind === 'return' ? 'return value' : 'arguments';
  logger.error(`Invalid ${subject} in ${report.className ?? 'a method'}: ${summarize(report)}`, stack);
}

/** Logs an invalid event. Each report is logged once, since a user's filter may pass the exception on to ours. */
export function logInvalidEvent(fate: 'Dropped' | 'Rejected', report: FailureReport): void {
  if (loggedEvents.has(report)) return;
  loggedEvents.add(report);
  logger.warn(`${fate} an invalid event${report.className ? ` in ${report.className}` : ''}: ${summarize(report)}`);
}

export function logFailedCheck(error: unknown): void {
  const { message = error, stack } = Object(error) as { message?: unknown; stack?: string };
  logger.error(`A check could not run: ${asLogLine(typeof message === 'string' ? message : inspect(error))}`, stack);
}

/** Logs the error of a user's filter. Nest would have logged it, but does not get to see it. */
export function logFailedFilter(error: unknown, exception: unknown): void {
  if (error !== exception) logUnexpected('An exception filter failed', error);
}

export function logUnexpected(what: string, error: unknown): void {
  logger.error(what, (error as Partial<Error> | null | undefined)?.stack ?? String(error));
}
