import type { Messages } from '../messages/messages.js';
import { ReportedViolation, type ViolationSource } from '../messages/reported-violation.js';
import type { Violation } from '../messages/violation.js';
import { type CallSettings, type Failure, markTruncated, type Outcome, stopsAtFirst } from './call.js';
import { ordinalsOf, type PathNode, pathNodeAt } from './path-node.js';
import { formatPath, segmentsOf } from './path-text.js';
import { Run, type Runtime } from './run.js';
import { WaitingRun } from './waiting-run.js';
import type { LocatedViolation } from './violation-slot.js';
import { addNew } from '../shared/collections.js';

/** A plan that is ready to be called. `owner` defaults to the value. For a return value it is the argument array. */
export type PreparedCheck = (value: unknown, settings: CallSettings, owner?: unknown) => Outcome;

/** How paths start in one kind of call. */
export interface Root {
  /** The first segment of every path. */
  readonly key?: string;
  /** Set where the value is the argument array. */
  readonly parameterNames?: readonly string[];
  /** The check runs rules that are only reported, so it must not change the input. */
  readonly onlyReports?: boolean;
}

const noArguments: readonly unknown[] = Object.freeze([]);

/** Starts the run of a check, and turns its findings into violations. Generated and interpreted checks both use it. */
export class Entry implements ViolationSource {
  readonly key: string | undefined;
  readonly parameterNames: readonly string[] | undefined;
  private readonly rootPath: string;
  private readonly isMethod: boolean;

  constructor(
    private readonly root: Root,
    readonly runtime: Runtime,
    private readonly messages: Messages,
  ) {
    this.key = root.key;
    this.parameterNames = root.parameterNames;
    this.isMethod = root.key !== undefined || root.parameterNames !== undefined;
    this.rootPath = root.parameterNames ? '<cross-parameter>' : '';
  }

  /** In the checks of a method, `owner` is the argument array. */
  begin(settings: CallSettings, owner: unknown): Run {
    return new Run(this.runtime, settings, this.rootPath, this.isMethod ? (owner as unknown[]) : noArguments);
  }

  finish(run: Run): Outcome {
    const { pending, slot, onlyAnswer } = run;
    if (slot === undefined && pending === undefined && onlyAnswer === undefined) return undefined;
    if (!onlyAnswer && (!pending || pending.advance())) return this.conclude(run, run.count > 0 ? run.locale : '');
    // The locale is read now, since the current request may no longer be available when the validators answer.
    return new WaitingRun(run, this, run.locale);
  }

  conclude(run: Run, locale: string): Failure | undefined {
    const { slot } = run;
    const conditionError = run.pending?.conditionError;
    if (conditionError && !run.sawMalformed && !run.stopped) throw conditionError.error;
    if (!this.root.onlyReports) run.pending?.applyChanges();
    if (!slot || run.count === 0) return undefined;

    const failFast = stopsAtFirst(run.settings);
    const { maxViolations } = this.runtime.limits;
    const found = slot.found();
    const cap = Math.min(found.length, failFast ? 1 : maxViolations);
    const violations = new Array<Violation>(cap);
    for (let index = 0; index < cap; index++) violations[index] = this.report(found[index] as LocatedViolation, locale);
    const isPerField = run.settings.failFast === 'field';
    const mayRepeat = (run.sawMalformed || isPerField) && cap > 1;
    const listed = mayRepeat ? withoutRepeats(violations, found, isPerField) : violations;
    const truncated = !failFast && found.length > maxViolations;
    return { violations: markTruncated(listed, truncated), truncated };
  }

  get locales(): readonly string[] {
    return this.messages.locales;
  }

  report(raw: LocatedViolation, locale: string): Violation {
    const tail = formatPath(raw.parent, raw.key);
    const path = tail.length === 0 ? this.rootPath : tail.path;
    const segments = tail.length === 0 && this.parameterNames ? [path] : segmentsOf(tail);
    const wording =
      this.messages.knownWordingOf(raw, locale) ??
      this.messages.word(
        raw,
        path,
        segments,
        raw.clientField ?? String(segments[this.fieldIndexOf(raw)] ?? ''),
        locale,
      );
    return new ReportedViolation(raw, path, segments, wording, this, locale);
  }

  fieldIndexOf({ parent, key }: LocatedViolation): number {
    let index = -1;
    for (let node: PathNode | undefined = pathNodeAt(parent, key); node; node = node.parent) {
      if (node.key !== undefined && (index >= 0 || !node.isMember)) index++;
    }
    return index;
  }
}

/**
 * Removes repeated violations at one path. Repeats arise because each pass and each type constraint checks type and
 * presence for itself, and because a declared type may require the same as a written rule. The written rule's violation
 * is the one kept. With `isPerField`, only one violation is kept for each path.
 */
function withoutRepeats(
  violations: readonly Violation[],
  found: readonly LocatedViolation[],
  isPerField: boolean,
): Violation[] {
  const located = violations.map((violation, index) => {
    const { rule, parent } = found[index] as LocatedViolation;
    const place = `${ordinalsOf(parent)}\n${violation.path}`;
    return { violation, rule, place, key: `${place}\n${violation.code}` };
  });
  const written = new Set(located.flatMap(({ rule, key }) => (rule.fromType ? [] : key)));
  const seen = new Set<string>();
  return located.flatMap(({ violation, rule, place, key }) => {
    if (rule.fromType && written.has(key)) return [];
    if (isPerField) return addNew(seen, place) ? violation : [];
    const isRepeat = (rule.isImplied || rule.fromType) && !addNew(seen, `${key}\n${violation.message}`);
    return isRepeat ? [] : violation;
  });
}
