import type { Messages } from '../messages/messages.js';
import { ReportedViolation, type ViolationSource } from '../messages/reported-violation.js';
import type { Violation } from '../messages/violation.js';
import type { CallSettings, Failure, Outcome } from './call.js';
import { ordinalsOf } from './path-node.js';
import { formatPath, segmentsOf } from './path-text.js';
import { Run, type Runtime } from './run.js';
import { WaitingRun } from './waiting-run.js';
import type { LocatedViolation } from './violation-slot.js';

/** A plan that is ready to be called. Only a return value has an `owner` other than itself. */
export type PreparedCheck = (value: unknown, settings: CallSettings, owner?: unknown) => Outcome;

/** How paths start in one kind of call. */
export interface Root {
  /** The first segment of every path. */
  readonly key?: string;
  /** Set where the value is the argument array. */
  readonly parameterNames?: readonly string[];
}

/** What happens before and after the walk over a value, whether that is generated or interpreted. */
export class Entry implements ViolationSource {
  readonly key: string | undefined;
  readonly parameterNames: readonly string[] | undefined;
  private readonly rootPath: string;

  constructor(
    root: Root,
    readonly runtime: Runtime,
    private readonly messages: Messages,
  ) {
    this.key = root.key;
    this.parameterNames = root.parameterNames;
    this.rootPath = root.parameterNames ? '<cross-parameter>' : '';
  }

  begin(settings: CallSettings): Run {
    return new Run(this.runtime, settings, this.rootPath);
  }

  finish(run: Run): Outcome {
    const { pending, slot, lone } = run;
    if (slot === undefined && pending === undefined && lone === undefined) return undefined;
    if (!lone && (!pending || pending.advance())) return this.conclude(run, run.count > 0 ? run.locale : '');
    // The request that set the locale may be out of reach once the validators answer.
    return new WaitingRun(run, this, run.locale);
  }

  conclude(run: Run, locale: string): Failure | undefined {
    const { slot } = run;
    const conditionError = run.pending?.conditionError;
    if (conditionError && !run.sawMalformed && !run.stopped) throw conditionError.error;
    if (!slot || run.count === 0) return undefined;

    const { failFast } = run.settings;
    const { maxViolations } = this.runtime.limits;
    const found = slot.found();
    const cap = Math.min(found.length, failFast ? 1 : maxViolations);
    const violations = new Array<Violation>(cap);
    for (let index = 0; index < cap; index++) violations[index] = this.report(found[index] as LocatedViolation, locale);
    return {
      violations: run.sawMalformed && cap > 1 ? withoutRepeats(violations, found) : violations,
      truncated: !failFast && found.length > maxViolations,
    };
  }

  get locales(): readonly string[] {
    return this.messages.locales;
  }

  report(raw: LocatedViolation, locale: string): Violation {
    const tail = formatPath(raw.parent, raw.key);
    const path = tail.length === 0 ? this.rootPath : tail.path;
    const segments = tail.length === 0 && this.parameterNames ? [path] : segmentsOf(tail);
    return new ReportedViolation(raw, path, segments, this.messages.wordingOf(raw, path, segments, locale), this);
  }
}

/**
 * Each pass and each type constraint checks type and presence for itself, and a declared type may ask for what a written
 * rule does. The reader needs to hear it once, in the written rule's words.
 */
function withoutRepeats(violations: readonly Violation[], found: readonly LocatedViolation[]): Violation[] {
  const located = violations.map((violation, index) => {
    const { rule, parent } = found[index] as LocatedViolation;
    return { violation, rule, key: `${ordinalsOf(parent)}\n${violation.path}\n${violation.code}` };
  });
  const written = new Set(located.flatMap(({ rule, key }) => (rule.fromType ? [] : key)));
  const seen = new Set<string>();
  return located.flatMap(({ violation, rule, key }) => {
    if (rule.fromType && written.has(key)) return [];
    const isRepeat = (rule.isImplied || rule.fromType) && seen.size === seen.add(`${key}\n${violation.message}`).size;
    return isRepeat ? [] : violation;
  });
}
