import type { Block, UnionStep } from '../plan/plan.js';
import type { PathNode } from './path-node.js';
import type { Run } from './run.js';
import { TaskPool } from './task-pool.js';
import { VisitQueue } from './visit-queue.js';

type Work = () => void;

/** The indexes of the three lists of follow-up work, in the order in which they run. */
const turns = { first: 0, last: 1, batch: 2 } as const;

/**
 * The work of a run that does not happen in the first walk over the value. It goes in rounds of four stages: paused
 * collections and queued objects, the work that waited for those, batches, and a wait for all async validators. This
 * order makes batches as large as possible, and results independent of timing. Nothing is walked while the pool is
 * saturated, so the memory of waiting checks depends on the concurrency and not on the size of the input.
 */
export class DeferredWork {
  readonly tasks: TaskPool;
  /**
   * The `DeferredWork` of the whole call, which schedules all work and stores what validators share. It is `this`,
   * except in the run of one row of `validateEach`.
   */
  readonly shared: DeferredWork;
  /** If true, a batch starts only when no async validator is running, since more rows may join it until then. */
  batchesWait = false;
  /** An object was reached a second time and skipped, so its flags are set only on the path of its first visit. */
  skippedVisit = false;
  /**
   * Validators are being called repeatedly for the same objects, so collections now skip the members they have seen.
   */
  sharesObjects = false;
  reportedDepth = false;
  /**
   * What a user's condition threw. The caller gets this error, unless the run finds a malformed value that explains it.
   */
  conditionError: { readonly error: unknown } | undefined = undefined;
  /**
   * Set in a trial, which is a run that only tries the members of a union. Recursive objects and nested unions are
   * passed to this function and are not walked.
   */
  postponeInTrial:
    | ((subject: Block | UnionStep, value: unknown, owner: unknown, pathNode: PathNode, depth: number) => void)
    | undefined = undefined;
  private visitQueue: VisitQueue | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private ending: { readonly error: unknown } | undefined = undefined;
  private later: [Work[], Work[], Work[]] | undefined = undefined;
  /**
   * The paused walks. An inner walk pauses before the walk around it, and they resume in that order, ahead of any older
   * ones. So `lately` collects the newest, and is moved onto `stack` in reverse.
   */
  private paused: { readonly lately: Work[]; readonly stack: Work[] } | undefined = undefined;
  private isPaused = false;
  private isVisiting = false;
  private changes: Work[] | undefined = undefined;
  private stores: Map<symbol, Map<unknown, unknown>> | undefined = undefined;

  constructor(
    readonly run: Run,
    shared?: DeferredWork,
  ) {
    this.shared = shared ?? this;
    this.tasks = shared?.tasks ?? new TaskPool(run.runtime.limits.concurrency, run);
  }

  get visits(): VisitQueue {
    if (this.shared !== this && !this.isVisiting) this.visitLater();
    return (this.visitQueue ??= new VisitQueue());
  }

  get signal(): AbortSignal {
    if (this.shared !== this) return this.shared.signal;
    this.controller ??= new AbortController();
    if (this.ending) this.controller.abort(this.ending.error);
    return this.controller.signal;
  }

  /** A map that lives as long as the run. */
  store<K, V>(name: symbol): Map<K, V> {
    let store = this.findStore<K, V>(name);
    if (!store) (this.stores ??= new Map()).set(name, (store = new Map()));
    return store;
  }

  findStore<K, V>(name: symbol): Map<K, V> | undefined {
    return this.stores?.get(name) as Map<K, V> | undefined;
  }

  /**
   * Runs `work` once nothing is left to walk. The turn `first` runs before other work, which may depend on its
   * findings. The turn `batch` runs last, when all values that need no waiting have joined the batch.
   */
  followUp(work: Work, turn: keyof typeof turns = 'last'): void {
    (this.shared.later ??= [[], [], []])[turns[turn]].push(this.unlessStopped(work));
  }

  /** Schedules a change to bound input for the end of the run, so that no check sees the change. */
  afterwards(change: Work): void {
    (this.changes ??= []).push(change);
  }

  applyChanges(): void {
    if (this.changes) for (const change of this.changes) change();
  }

  /** Runs the rest of a walk once the pool has room. */
  pause(rest: Work): void {
    (this.shared.paused ??= { lately: [], stack: [] }).lately.push(this.unlessStopped(rest));
  }

  /**
   * Schedules work that was waiting only for validators. While a walk is paused the work runs ahead of that walk, or
   * else it would pile up until the walk ends.
   */
  carryOn(work: Work): void {
    if (this.shared.isPaused) this.pause(work);
    else this.followUp(work);
  }

  /** Does all the work that needs no waiting. Returns true if no async task is left. */
  advance(): boolean {
    const { run, tasks } = this;
    while (!run.stopped) {
      this.isPaused = tasks.isSaturated;
      if (this.isPaused) break;
      if (this.walkOn()) continue;
      const ready = this.later?.find((list) => list.length > 0);
      if (!ready || (this.batchesWait && ready === this.later?.[turns.batch] && !tasks.isIdle)) break;
      for (const work of ready.splice(0)) if (!run.stopped) work();
    }
    return tasks.isIdle;
  }

  /** Continues with `advance` after a task has ended, if that lets any work go on. Returns true if all work is done. */
  resume(): boolean {
    return (this.isPaused || this.tasks.isIdle) && this.advance();
  }

  abort(error: unknown): void {
    this.ending = { error };
    this.tasks.close();
    this.controller?.abort(error);
  }

  /** Resumes one paused walk, or else visits one queued object. Returns false if there was neither. */
  private walkOn(): boolean {
    const { paused } = this;
    while (paused?.lately.length) paused.stack.push(paused.lately.pop() as Work);
    const rest = paused?.stack.pop();
    if (rest) {
      rest();
      return true;
    }
    return this.visitNext();
  }

  /** Wraps a row's work to do nothing once that row has stopped. The call's queue goes on for the other rows. */
  private unlessStopped(work: Work): Work {
    return this.shared === this ? work : () => void (this.run.stopped || work());
  }

  /** Schedules a row's queued objects as a paused walk, because the call's scheduler does not see a row's own queue. */
  private visitLater(): void {
    this.isVisiting = true;
    this.pause(() => {
      if (this.visitNext()) this.visitLater();
      else this.isVisiting = false;
    });
  }

  private visitNext(): boolean {
    const { run } = this;
    const visit = this.visitQueue?.next();
    if (!visit) return false;
    const { block, object, pathNode, depth, slot } = visit;
    run.fill(slot, () => this.visits.markVisited(visit) && run.execute(block, object, object, pathNode, depth + 1));
    return true;
  }
}
