import type { AddedViolation } from '../constraints/constraint-validator.js';
import type { Rule } from '../messages/rule.js';
import type { PathSegment } from '../messages/violation.js';
import type { Block } from '../plan/plan.js';
import type { Limits } from '../validator/options.js';
import { DeferredWork } from './deferred-work.js';
import type { CallSettings } from './call.js';
import { malformed, markFailed, markUpward, type PathNode, pathNodeAt } from './path-node.js';
import { RepeatDetector } from './repeat-detector.js';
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
  private owners: RepeatDetector | undefined = undefined;

  constructor(
    readonly runtime: Runtime,
    readonly settings: CallSettings,
    /** How the empty path is written. */
    readonly rootPath: string,
  ) {}

  get deferred(): DeferredWork {
    return (this.pending ??= new DeferredWork(this));
  }

  get locale(): string {
    return this.settings.locale ?? this.settings.environment.locale() ?? this.runtime.defaultLocale;
  }

  /** Whether a collection has to consider pausing, or skipping, before its next member. */
  get isStrained(): boolean {
    const { pending } = this;
    return pending !== undefined && (pending.sharesObjects || pending.tasks.isSaturated);
  }

  /** How many entries the current slot has. */
  get size(): number {
    return this.slot === undefined ? 0 : this.slot.entries.length;
  }

  currentSlot(): ViolationSlot {
    return (this.slot ??= new ViolationSlot(undefined));
  }

  /** Counts a call of a validator, so that shared objects cannot multiply them without bound. */
  countCall(owner: unknown): void {
    if ((this.owners ??= new RepeatDetector(callsBeforeSharing)).meets(owner)) this.deferred.sharesObjects = true;
  }

  /** Records a violation, and says whether the run has stopped. */
  fail(rule: Rule, value: unknown, parent: PathNode | undefined, key: PathSegment | undefined): boolean {
    const pathNode = pathNodeAt(parent, key);
    return this.record(rule, value, pathNode, pathNode, undefined);
  }

  /** `subject` is where the constraint stands, `pathNode` where its violation is reported. */
  record(
    rule: Rule,
    value: unknown,
    subject: PathNode,
    pathNode: PathNode,
    added: AddedViolation | undefined,
  ): boolean {
    if (rule.holdsValidatorsBack) markFailed(subject);
    const isMalformed = value === undefined || value === null || rule.isWrongType?.(value);
    if (isMalformed) markUpward(subject, malformed);
    const slot = this.currentSlot();
    slot.markFailed();
    if (slot.inProbe) return false;
    if (isMalformed) this.sawMalformed = true;
    slot.add({ rule: (isMalformed && rule.typeRuleFor?.(value)) || rule, value, pathNode, added });
    // One more than the cap shows that the list is truncated.
    if (++this.count > this.runtime.limits.maxViolations || this.settings.failFast) this.stopped = true;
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
