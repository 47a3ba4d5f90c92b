import type { FailureReport } from './failure-report.js';

/** The status of a client's fault, and what the fault may list. */
export interface Answer {
  readonly status: number;
  /** A constraint gave the status, and not the module. */
  readonly isOwnStatus: boolean;
  /** Only the violations of that status. A caller who may not see a row must not learn what else is wrong. */
  readonly report: FailureReport;
}

/** Picks the status of a fault. Among several, the order is 401, 404, 403, the module's status, and then the lowest. */
export function answerTo(report: FailureReport, moduleStatus = 400): Answer {
  if (report.violations.every(({ status }) => status === undefined)) {
    return { status: moduleStatus, isOwnStatus: false, report };
  }
  const statuses = new Set(report.violations.map(({ status = moduleStatus }) => status));
  const winner = [401, 404, 403, moduleStatus].find((status) => statuses.has(status)) ?? Math.min(...statuses);
  const violations = report.violations.filter(({ status = moduleStatus }) => status === winner);
  return {
    status: winner,
    isOwnStatus: violations.some(({ status }) => status !== undefined),
    report: { ...report, violations },
  };
}
