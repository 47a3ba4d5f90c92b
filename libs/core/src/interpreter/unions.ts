import type { Block, UnionStep } from '../plan/plan.js';
import { markUpward, type PathNode, unfinished } from '../runtime/path-node.js';
import { Run } from '../runtime/run.js';
import { ViolationSlot } from '../runtime/violation-slot.js';
import { getOrCreate } from '../shared/collections.js';
import { probeAt } from './control.js';

const trials = Symbol('trials');

/** Checks a value as the member of a recursive union that it fits, or else as the one that it comes closest to. */
export function checkUnion(
  run: Run,
  step: UnionStep,
  value: unknown,
  owner: unknown,
  pathNode: PathNode,
  depth: number,
): void {
  const { deferred } = run;
  if (deferred.postponeInTrial) return deferred.postponeInTrial(step, value, owner, pathNode, depth);
  const trial = getOrCreate(deferred.store<symbol, Trial>(trials), trials, () => new Trial(run));
  run.execute(trial.memberFor(step, value, owner, pathNode, depth), value, owner, pathNode, depth);
}

/** Whether a value passes a block, or some member of a union. The answer is yes until something fails. */
interface Question {
  readonly subject: Block | UnionStep;
  readonly value: unknown;
  readonly owner: unknown;
  readonly pathNode: PathNode;
  readonly depth: number;
  /** For a block, the objects and unions beneath the value. For a union, the members that have been tried. */
  readonly parts: Question[];
  /** The questions that have this one among their `parts`. */
  readonly askers: Question[];
  /** For a union, its members from the likeliest on. */
  readonly ranking: ReturnType<UnionStep['rank']> | undefined;
  hasFailed: boolean;
  /** About how many violations a check would report. */
  violations: number;
}

/**
 * Finds which member fits, for all the unions in one call's value. Each block runs once on each object, one level at a
 * time, so the work is linear and needs no stack. A failure is passed up to the questions that depend on it, and a
 * union then tries its next member. A question that never fails has passed, which also answers cycles. Users'
 * validators are not called.
 */
class Trial {
  private readonly run: Run;
  private readonly questions = new Map<Question['subject'], Map<unknown, Question>>();
  private readonly queue: Question[] = [];
  private readonly failed: Question[] = [];
  private current: Question | undefined = undefined;

  constructor({ runtime, settings, rootPath, args }: Run) {
    this.run = new Run(runtime, { ...settings, failFast: false, unionVerdicts: undefined }, rootPath, args);
    this.run.deferred.postponeInTrial = (subject, value, owner, pathNode, depth) => {
      // Users' getters must not run on an object whose contents are still unknown.
      markUpward(pathNode, unfinished);
      const { slot } = this.run;
      if (slot?.inProbe) return slot.markUndecided();
      // The check itself reports what lies too deep.
      if (depth > runtime.limits.maxDepth + 1) return;
      this.addPart(this.current as Question, this.ask(subject, value, owner, pathNode, depth));
    };
  }

  memberFor(step: UnionStep, value: unknown, owner: unknown, pathNode: PathNode, depth: number): Block {
    const union = this.ask(step, value, owner, pathNode, depth);
    for (const question of this.queue) this.answer(question);
    this.queue.length = 0;
    if (!union.hasFailed) return (union.parts.at(-1) as Question).subject as Block;
    this.countViolations();
    return (closestMember(union)?.subject as Block | undefined) ?? step.otherwise;
  }

  private ask(
    subject: Question['subject'],
    value: unknown,
    owner: unknown,
    pathNode: PathNode,
    depth: number,
  ): Question {
    const byValue = getOrCreate(this.questions, subject, () => new Map<unknown, Question>());
    return getOrCreate(byValue, value, () => {
      const ranking = 'rank' in subject ? subject.rank(value as object) : undefined;
      const question: Question = {
        subject,
        value,
        owner,
        pathNode,
        depth,
        parts: [],
        askers: [],
        ranking,
        hasFailed: false,
        violations: 0,
      };
      this.queue.push(question);
      return question;
    });
  }

  private answer(question: Question): void {
    const { subject, value, owner, pathNode, depth } = question;
    if ('rank' in subject) return void (this.tryNextMember(question) || this.fail(question));
    const { run } = this;
    this.current = question;
    run.slot = new ViolationSlot(undefined);
    run.slot.skipsValidators = true;
    run.count = 0;
    run.stopped = false;
    run.execute(subject, value, owner, probeAt(pathNode), depth);
    question.violations = run.count;
    if (run.count > 0 || question.parts.some(({ hasFailed }) => hasFailed)) this.fail(question);
  }

  private addPart(asker: Question, part: Question): void {
    asker.parts.push(part);
    part.askers.push(asker);
  }

  /** False if no member is left that may still pass. */
  private tryNextMember(union: Question): boolean {
    const { ranking = [], parts, value, owner, pathNode, depth } = union;
    for (const { block } of ranking.slice(parts.length)) {
      const member = this.ask(block, value, owner, pathNode, depth);
      this.addPart(union, member);
      if (!member.hasFailed) return true;
    }
    return false;
  }

  private fail(first: Question): void {
    const failing = [first];
    for (const question of failing) {
      if (question.hasFailed) continue;
      question.hasFailed = true;
      this.failed.push(question);
      for (const asker of question.askers) if (!asker.ranking || !this.tryNextMember(asker)) failing.push(asker);
    }
  }

  /**
   * Adds up the violations of the failed questions, deepest first. Within a level the order of failure is right
   * already, since a part fails before the question that depends on it.
   */
  private countViolations(): void {
    for (const question of this.failed.splice(0).sort((first, second) => second.depth - first.depth)) {
      question.violations += question.ranking
        ? (closestMember(question)?.violations ?? 1)
        : question.parts.reduce((sum, { hasFailed, violations }) => sum + (hasFailed ? violations || 1 : 0), 0);
    }
  }
}

/** Of the members that know most of the value's keys, the one with the fewest violations. None if none knows a key. */
function closestMember({ parts, ranking = [], value }: Question): Question | undefined {
  const most = ranking[0]?.knownKeys;
  if (most === 0 && !(Symbol.iterator in (value as object))) return undefined;
  return parts
    .filter((_, index) => ranking[index]?.knownKeys === most)
    .reduce((best, other) => (other.violations < best.violations ? other : best));
}
