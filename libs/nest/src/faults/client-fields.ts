import type { Violation } from '../../../core/src/index.js';
import { detailsOf } from '../../../core/src/internal.js';
import type { FailureReport } from './failure-report.js';

/** Makes `{field}` say `page_size` for `@Query('page_size') size`, and a GraphQL field's name for its property. */
export function withClientFields(report: FailureReport): FailureReport {
  const { origins } = report;
  if (!origins?.some(({ name, clientNames }) => name !== undefined || clientNames)) return report;
  const reworded = (violation: Violation): Violation => {
    const details = detailsOf(violation);
    const origin = origins.find(({ index }) => index === details?.parameterIndex);
    if (!details || !origin) return violation;
    const [parameter, ...inner] = violation.segments;
    const field = [origin.name ?? parameter, ...(origin.clientNames?.(inner) ?? inner)][details.fieldIndex];
    return field === violation.segments[details.fieldIndex] ? violation : details.withField(String(field));
  };
  return { ...report, violations: report.violations.map(reworded) };
}
