import type { Block, UnionStep } from '../plan/plan.js';
import type { PathNode } from './path-node.js';
import type { Run } from './run.js';
import { TaskPool } from './task-pool.js';
import { VisitQueue } from './visit-queue.js';

type Work = () => void;

/** The lists of work that follow the walks, in the order in which they are taken. */
const turns = { first: 0, last: 1, batch: 2 } as const;

/**
 * The work of a run that does not happen in the first walk. It goes in rounds: paused collections and queued objects, what
 * waited for them, batches, and then a wait for all async validators. So a batch is as large, and a result as stable, as
 * it can be. While the pool is saturated nothing is walked, so that waiting checks take memory by the concurrency.
 */
export class DeferredWork {
  readonly tasks: TaskPool;
  /** The work of the whole call, which schedules all work and keeps what validators share. Only a row has another. */
  readonly shared: DeferredWork;
  /** Batches also wait for the async validators, after which more rows may join them. */
  batchesWait = false;
  /** An object was met again and skipped, so what is wrong with it is marked on another path. */
  skippedVisit = false;
  /** Validators keep meeting the same objects, so from now on collections skip what they have seen. */
  sharesObjects = false;
  reportedDepth = false;
  /** What a condition threw. It reaches the caller unless a malformed value explains it. */
  conditionError: { readonly error: unknown } | undefined = undefined;
  /** Set where the run only tries the members of unions. It takes over the recursive objects and the unions beneath. */
  postponeInTrial:
    | ((subject: Block | UnionStep, value: unknown, owner: unknown, pathNode: PathNode, depth: number) => void)
    | undefined = undefined;
  private visitQueue: VisitQueue | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private ending: { readonly error: unknown } | undefined = undefined;
  private later: [Work[], Work[], Work[]] | undefined = undefined;
  /** Walks pause from the inside out, and go on in that order, ahead of those that paused before them. */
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
   * Runs `work` once nothing is left to walk. `first` puts it before the work that may depend on what it finds, and `batch`
   * after all that can add to a batch without waiting.
   */
  followUp(work: Work, turn: keyof typeof turns = 'last'): void {
    (this.shared.later ??= [[], [], []])[turns[turn]].push(this.unlessStopped(work));
  }

  /** Changes bound input once every check has ended, so that no check sees the change. */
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

  /** Runs work that waited for validators alone. It must not pile up behind a paused walk. */
  carryOn(work: Work): void {
    if (this.shared.isPaused) this.pause(work);
    else this.followUp(work);
  }

  /** Does all that needs no waiting, and says whether that was everything. */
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

  /** As `advance`, when a seat has come free. */
  resume(): boolean {
    return (this.isPaused || this.tasks.isIdle) && this.advance();
  }

  abort(error: unknown): void {
    this.ending = { error };
    this.tasks.close();
    this.controller?.abort(error);
  }

  /** False if there was nothing to walk. */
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

  /** The call goes on after one of its rows has stopped. */
  private unlessStopped(work: Work): Work {
    return this.shared === this ? work : () => void (this.run.stopped || work());
  }

  /** The call knows nothing of a row's queue, so the row visits its objects as a paused walk. */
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
