import type { Violation } from '../../../core/src/index.js';
import { detailsOf } from '../../../core/src/internal.js';
import { canonicalLanguageTag, negotiateLocale } from './accept-language.js';
import { type ConstraintViolationException, restate } from './constraint-violation.exception.js';
import { stateOf } from './exception-state.js';
import { type FailureReport, isServerFault } from './failure-report.js';
import { type FaultErrors, toFaultErrors } from '../fault-bodies/fault-errors.js';
import { logServerFault, logUnexpected } from './fault-log.js';
import type { FaultOptions } from './fault-options.js';
import { answerTo } from './winning-status.js';

/** What the caller did wrong, in the caller's language, for a transport to send. */
export interface ClientFault {
  readonly report: FailureReport;
  readonly status: number;
  /** The status, if a constraint gave it. Only such a status changes the error code on gRPC or GraphQL. */
  readonly ownStatus: number | undefined;
  readonly isProblem: boolean;
  /** The language that the messages were translated into, if they were. */
  readonly language: string | undefined;
  /** In the configured format. */
  readonly body: unknown;
  /** For the transports that have a format of their own. */
  errors(): FaultErrors;
}

/**
 * The fault to send for an exception. Undefined if it is the server's fault, which is logged and not shown to the
 * client.
 */
export function clientFaultOf(
  exception: ConstraintViolationException,
  acceptLanguage: string | undefined,
  options: FaultOptions = stateOf(exception).options,
): ClientFault | undefined {
  const state = stateOf(exception);
  if (state.logged || isServerFault(state.report, options.serviceViolations)) {
    if (!state.logged) logServerFault(state.report, exception.stack);
    state.logged = true;
    return undefined;
  }
  const { report, locale } = translate(state.report, acceptLanguage);
  const worded = report === state.report && options === state.options ? exception : restate(exception, report, options);
  const answer = answerTo(report, options.status);
  try {
    return {
      report: state.report,
      status: worded.getStatus(),
      ownStatus: answer.isOwnStatus ? answer.status : undefined,
      isProblem: (options.format ?? 'problem') === 'problem',
      language: locale && canonicalLanguageTag(locale),
      body: typeof options.format === 'function' ? asJson(worded.getResponse()) : worded.getResponse(),
      errors: () => toFaultErrors(answer.report, options.exposeValues),
    };
  } catch (error) {
    // The error is logged and not rethrown, since a filter that throws leaves the client waiting on some transports.
    logUnexpected('The "format" function failed, or gave a body that is not JSON', error);
    return undefined;
  }
}

function asJson(body: unknown): unknown {
  const copy: unknown = JSON.parse(JSON.stringify(body));
  // The message transports take a falsy error for a success.
  if (!copy) throw new TypeError('The body is empty');
  return copy;
}

export function translate(
  report: FailureReport,
  acceptLanguage: string | undefined,
): { report: FailureReport; locale?: string } {
  if (!acceptLanguage) return { report };
  let locales: readonly string[] | undefined;
  let locale: string | undefined;
  const violations = report.violations.map((violation): Violation => {
    const details = detailsOf(violation);
    if (!details) return violation;
    if (details.locales !== locales) locale = negotiateLocale(acceptLanguage, (locales = details.locales));
    return locale === undefined ? violation : details.translate(locale);
  });
  return { report: { ...report, violations }, locale };
}
