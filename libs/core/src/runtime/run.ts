import type { AddedViolation } from '../constraints/constraint-validator.js';
import type { Rule } from '../messages/rule.js';
import type { PathSegment } from '../messages/violation.js';
import type { Block } from '../plan/plan.js';
import type { Limits } from '../validator/options.js';
import { DeferredWork } from './deferred-work.js';
import { type CallSettings, stopsAtFirst } from './call.js';
import { malformed, markFailed, markUpward, type PathNode } from './path-node.js';
import { RepeatDetector } from './repeat-detector.js';
import type { PoolListener } from './task-pool.js';
import { ViolationSlot } from './violation-slot.js';

/** Runs a block on a value. `depth` is the depth that an object found there would have. */
export type Executor = (
  run: Run,
  value: unknown,
  owner: unknown,
  parent: PathNode | undefined,
  key: PathSegment | undefined,
  depth: number,
) => void;

/** What a run needs from its engine. */
export interface Runtime {
  readonly limits: Limits;
  readonly clock: () => Date;
  readonly defaultLocale: string;
  executorOf(block: Block): Executor;
}

/** An async answer that is the only thing a run has to remember, and so needs neither a slot nor the pool. */
export interface OnlyAnswer {
  readonly promise: Promise<unknown>;
  /** Whether the value that it resolved with leaves nothing to do. */
  passes(result: unknown): boolean;
  /** Takes the slot and the seat that it went without. */
  track(): void;
}

/** Up to this many validator calls, a shared object is checked and reported on each of its paths. */
const callsBeforeSharing = 1000;

/** The state of one call. A valid value with only built-in constraints touches none of it. */
export class Run {
  /** No more violations are wanted. */
  stopped = false;
  /** Where findings go now; made by the first. */
  slot: ViolationSlot | undefined = undefined;
  count = 0;
  sawMalformed = false;
  /** All that only some calls need. */
  pending: DeferredWork | undefined = undefined;
  /** Set only while there is no `slot` and nothing `pending`: what makes either enlists it first. */
  onlyAnswer: OnlyAnswer | undefined = undefined;
  /** Set once the first walk is over and the call waits. */
  listener: PoolListener | undefined = undefined;
  private calls = 0;
  private owners: RepeatDetector | undefined = undefined;

  constructor(
    readonly runtime: Runtime,
    readonly settings: CallSettings,
    /** How the empty path is written. */
    readonly rootPath: string,
    readonly args: readonly unknown[],
  ) {}

  get deferred(): DeferredWork {
    if (this.onlyAnswer) this.trackOnlyAnswer();
    return (this.pending ??= new DeferredWork(this));
  }

  get locale(): string {
    return this.settings.locale ?? this.settings.environment.locale() ?? this.runtime.defaultLocale;
  }

  /** Whether a collection has to consider pausing, or skipping, before its next member. */
  get mayPauseOrSkip(): boolean {
    const { pending } = this;
    return pending !== undefined && (pending.sharesObjects || pending.tasks.isSaturated);
  }

  /** How many entries the current slot has. */
  get size(): number {
    return this.slot === undefined ? Number(this.onlyAnswer !== undefined) : this.slot.entries.length;
  }

  currentSlot(): ViolationSlot {
    if (this.onlyAnswer) this.trackOnlyAnswer();
    return (this.slot ??= new ViolationSlot(undefined));
  }

  /** With a concurrency of 1 the next validator would have to know of it. */
  get takesOnlyAnswer(): boolean {
    return !this.slot && !this.pending && !this.onlyAnswer && this.runtime.limits.concurrency > 1;
  }

  trackOnlyAnswer(): void {
    const { onlyAnswer } = this;
    this.onlyAnswer = undefined;
    onlyAnswer?.track();
  }

  /** Ends the work that is under way, after an error. */
  abort(error: unknown): void {
    if (this.pending || this.onlyAnswer) this.deferred.abort(error);
  }

  /** Counts a call of a validator, so that shared objects cannot multiply them without bound. */
  countCall(owner: unknown): void {
    if (++this.calls < callsBeforeSharing) return;
    if ((this.owners ??= new RepeatDetector(0)).meets(owner)) this.deferred.sharesObjects = true;
  }

  /** Records a violation, and says whether the run has stopped. A validator that `added` it may have put it elsewhere. */
  fail(
    rule: Rule,
    value: unknown,
    parent: PathNode | undefined,
    key: PathSegment | undefined,
    added?: AddedViolation,
    reportedAt = parent,
  ): boolean {
    // With a key the value has no node yet, so nobody could read its flags: only those above it are set.
    if (rule.holdsValidatorsBack && typeof key !== 'string') markFailed(parent);
    const isMalformed = value === undefined || value === null || rule.isWrongType?.(value);
    if (isMalformed) markUpward(parent, malformed);
    const slot = this.currentSlot();
    slot.markFailed();
    if (slot.inProbe) return false;
    if (isMalformed) this.sawMalformed = true;
    slot.add({ rule: (isMalformed && rule.typeRuleFor?.(value)) || rule, value, added, parent: reportedAt, key });
    // One more than the cap shows that the list is truncated.
    if (++this.count > this.runtime.limits.maxViolations || stopsAtFirst(this.settings)) this.stopped = true;
    return this.stopped;
  }

  execute(block: Block, value: unknown, owner: unknown, pathNode: PathNode, depth: number): void {
    this.runtime.executorOf(block)(this, value, owner, pathNode, undefined, depth);
  }

  /** Keeps the current spot in the list for work that ends later. */
  reserve(isProbe = false): ViolationSlot {
    return new ViolationSlot(this.currentSlot(), isProbe);
  }

  /** Does the work that `slot` was kept for. */
  fill(slot: ViolationSlot, work: () => void): void {
    const outer = this.slot;
    this.slot = slot;
    work();
    this.slot = outer;
    slot.release();
  }
}
