import { Logger } from '@nestjs/common';
import { BoundedCache } from '../../../core/src/internal.js';
import { asLogLine, type FailureReport } from './failure-report.js';

const logger = new Logger('ConstraintViolation');

/** A position in a list, or the key of a record or Map. A quoted key may hold a bracket. */
const member = /\[(?:"(?:[^"\\]|\\.)*"|[^\]]*)\]/g;

/** The log of one method under `reportOnly`: a line for each path and code, the first time that it fails. */
export class ReportOnlyLog {
  /** The lines already logged. The cache is bounded, since clients choose the names of unknown properties. */
  private readonly logged = new BoundedCache<string, true>(1000);

  /** Logs the new violations of a report. Messages are left out, since they may quote the value. */
  add({ className, methodName, violations }: FailureReport): void {
    for (const { path, code } of violations) {
      const line = `Not enforced: ${className}.${methodName} ${path.replace(member, '[]')} ${code}`;
      if (this.logged.has(line)) continue;
      this.logged.set(line, true);
      logger.warn(asLogLine(line));
    }
  }
}
