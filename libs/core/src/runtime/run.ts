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

/**
 * The promise of an async validator, while it is the only thing that its run has to remember. The run then waits for it
 * directly, which saves creating a slot and a pool.
 */
export interface OnlyAnswer {
  readonly promise: Promise<unknown>;
  /** Whether `result`, which the promise resolved with, means valid with no added violations. */
  passes(result: unknown): boolean;
  /** Reserves a slot for the answer and adds its promise to the pool, as for any other async validator. */
  track(): void;
}

/**
 * Until a run has made this many validator calls, an object that occurs on several paths is checked and reported on
 * each.
 */
const callsBeforeSharing = 1000;

/** The state of one call. Checking a valid value that has only built-in constraints changes none of it. */
export class Run {
  /** No more violations are wanted. */
  stopped = false;
  /** The slot that violations are added to now. It is created on first use. */
  slot: ViolationSlot | undefined = undefined;
  count = 0;
  sawMalformed = false;
  /** The state that only some calls need, such as the pool and the queues. `deferred` creates it. */
  pending: DeferredWork | undefined = undefined;
  /**
   * Set only while the run has no `slot` and nothing `pending`. Code that creates either calls `trackOnlyAnswer` first.
   */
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

  /** Whether the walk over a collection may have to pause, or to skip a repeated object, before its next member. */
  get mayPauseOrSkip(): boolean {
    const { pending } = this;
    return pending !== undefined && (pending.sharesObjects || pending.tasks.isSaturated);
  }

  /**
   * The number of entries in the current slot. Reading it also ends the current span of a batch, because the caller may
   * move entries to this position.
   */
  get size(): number {
    return this.slot === undefined ? Number(this.onlyAnswer !== undefined) : this.slot.entries.length;
  }

  currentSlot(): ViolationSlot {
    if (this.onlyAnswer) this.trackOnlyAnswer();
    return (this.slot ??= new ViolationSlot(undefined));
  }

  /**
   * Whether a promise can become `onlyAnswer`. It cannot at a concurrency of 1, where the next validator must find the
   * pool full.
   */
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

  /**
   * Counts a call of a validator, and watches for repeated owners. Objects that occur on many paths could otherwise
   * multiply the calls without bound.
   */
  countCall(owner: unknown): void {
    if (++this.calls < callsBeforeSharing) return;
    if ((this.owners ??= new RepeatDetector(0)).meets(owner)) this.deferred.sharesObjects = true;
  }

  /**
   * Records a violation, and returns true if the run has stopped. `added` is what a validator passed to `addViolation`,
   * and `reportedAt` the node that its path leads to.
   */
  fail(
    rule: Rule,
    value: unknown,
    parent: PathNode | undefined,
    key: PathSegment | undefined,
    added?: AddedViolation,
    reportedAt = parent,
  ): boolean {
    // Flags are set from `parent` up. A value that is given by a key has no node of its own yet, so no step reads its
    // flags.
    if (rule.holdsValidatorsBack && typeof key !== 'string') markFailed(parent);
    const isMalformed = value === undefined || value === null || rule.isWrongType?.(value);
    if (isMalformed) markUpward(parent, malformed);
    const slot = this.currentSlot();
    slot.markFailed();
    if (slot.inProbe) return false;
    if (isMalformed) this.sawMalformed = true;
    slot.add({ rule: (isMalformed && rule.typeRuleFor?.(value)) || rule, value, added, parent: reportedAt, key });
    // The run stops at one violation more than the limit, which shows that the list is truncated.
    if (++this.count > this.runtime.limits.maxViolations || stopsAtFirst(this.settings)) this.stopped = true;
    return this.stopped;
  }

  execute(block: Block, value: unknown, owner: unknown, pathNode: PathNode, depth: number): void {
    this.runtime.executorOf(block)(this, value, owner, pathNode, undefined, depth);
  }

  /** Reserves the current position in the list of violations for work that ends later. */
  reserve(isProbe = false): ViolationSlot {
    return new ViolationSlot(this.currentSlot(), isProbe);
  }

  /** Runs `work` with its violations going to `slot`, and then releases the slot. */
  fill(slot: ViolationSlot, work: () => void): void {
    const outer = this.slot;
    this.slot = slot;
    work();
    this.slot = outer;
    slot.release();
  }
}
