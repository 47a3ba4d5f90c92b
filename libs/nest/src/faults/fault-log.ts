import { inspect } from 'node:util';
import { Logger } from '@nestjs/common';
import { asLogLine, type FailureReport, summarize } from './failure-report.js';

const logger = new Logger('ConstraintViolation');

/** The client of a server fault learns nothing, so the log says it all. */
export function logServerFault(report: FailureReport, stack: string | undefined): void {
  const subject = report.kind === 'return' ? 'return value' : 'arguments';
  logger.error(`Invalid ${subject} in ${report.className ?? 'a method'}: ${summarize(report)}`, stack);
}

export function logInvalidEvent(fate: 'Dropped' | 'Rejected', report: FailureReport): void {
  logger.warn(`${fate} an invalid event${report.className ? ` in ${report.className}` : ''}: ${summarize(report)}`);
}

export function logFailedCheck(error: unknown): void {
  const { message = error, stack } = Object(error) as { message?: unknown; stack?: string };
  logger.error(`A check could not run: ${asLogLine(typeof message === 'string' ? message : inspect(error))}`, stack);
}

export function logUnexpected(what: string, error: unknown): void {
  logger.error(what, (error as Partial<Error> | null | undefined)?.stack ?? String(error));
}
