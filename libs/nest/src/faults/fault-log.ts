import { inspect } from 'node:util';
import { Logger } from '@nestjs/common';
import { asLogLine, type FailureReport, summarize } from './failure-report.js';

const logger = new Logger('ConstraintViolation');
const loggedEvents = new WeakSet<FailureReport>();

/** The client of a server fault learns nothing, so the log says it all. */
export function logServerFault(report: FailureReport, stack: string | undefined): void {
  const subject = report.kind === 'return' ? 'return value' : 'arguments';
  logger.error(`Invalid ${subject} in ${report.className ?? 'a method'}: ${summarize(report)}`, stack);
}

/** Once for a report, since a user's filter may have passed the exception on to ours. */
export function logInvalidEvent(fate: 'Dropped' | 'Rejected', report: FailureReport): void {
  if (loggedEvents.has(report)) return;
  loggedEvents.add(report);
  logger.warn(`${fate} an invalid event${report.className ? ` in ${report.className}` : ''}: ${summarize(report)}`);
}

export function logFailedCheck(error: unknown): void {
  const { message = error, stack } = Object(error) as { message?: unknown; stack?: string };
  logger.error(`A check could not run: ${asLogLine(typeof message === 'string' ? message : inspect(error))}`, stack);
}

/** For an error that we keep from Nest, which would have logged it. */
export function logFailedFilter(error: unknown, exception: unknown): void {
  if (error !== exception) logUnexpected('An exception filter failed', error);
}

export function logUnexpected(what: string, error: unknown): void {
  logger.error(what, (error as Partial<Error> | null | undefined)?.stack ?? String(error));
}
