import { ValidationTimeoutError } from '../errors/validation-timeout.error.js';
import type { Run } from './run.js';
import { TaskPool } from './task-pool.js';
import { VisitQueue } from './visit-queue.js';

/** Longer than this, `setTimeout` fires at once. */
const longestTimer = 2 ** 31 - 1;

/**
 * The work of a run that does not happen in the first walk. It goes in rounds: queued objects, what waited for them,
 * batches, and then a wait for all async validators. So a batch is as large, and a result as stable, as it can be.
 */
export class DeferredWork {
  /** An object was met again and skipped, so what is wrong with it is marked on another path. */
  skippedVisit = false;
  reportedDepth = false;
  /** What a condition threw. It reaches the caller unless a malformed value explains it. */
  conditionError: { readonly error: unknown } | undefined;
  private visitQueue: VisitQueue | undefined;
  private taskPool: TaskPool | undefined;
  private controller: AbortController | undefined;
  private ending: { readonly error: unknown } | undefined;
  private readonly firstFollowUps: (() => void)[] = [];
  private readonly followUps: (() => void)[] = [];
  private readonly batches: (() => void)[] = [];
  private stores: Map<symbol, Map<unknown, unknown>> | undefined;

  constructor(private readonly run: Run) {}

  get visits(): VisitQueue {
    return (this.visitQueue ??= new VisitQueue());
  }

  get tasks(): TaskPool {
    return (this.taskPool ??= new TaskPool(this.run.runtime.limits.concurrency));
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.ending) this.controller.abort(this.ending.error);
    return this.controller.signal;
  }

  /** A map that lives as long as the call. */
  store<K, V>(name: symbol): Map<K, V> {
    this.stores ??= new Map();
    if (!this.stores.has(name)) this.stores.set(name, new Map());
    return this.stores.get(name) as Map<K, V>;
  }

  /** Runs `work` once no object is queued; `first` puts it before the work that may depend on what it finds. */
  followUp(work: () => void, turn: 'first' | 'last' = 'last'): void {
    (turn === 'first' ? this.firstFollowUps : this.followUps).push(work);
  }

  /** Runs `dispatch` once nothing can add to a batch without waiting. */
  batch(dispatch: () => void): void {
    this.batches.push(dispatch);
  }

  /** Does all that needs no waiting, and says whether that was everything. */
  advance(): boolean {
    const { run } = this;
    while (!run.stopped) {
      const visit = this.visitQueue?.next();
      if (visit) {
        const { block, object, pathNode, depth, slot } = visit;
        run.fill(slot, () => this.visits.claim(visit) && run.execute(block, object, object, pathNode, depth + 1));
        continue;
      }
      const ready = [this.firstFollowUps, this.followUps, this.batches].find((list) => list.length > 0);
      if (!ready) break;
      for (const work of ready.splice(0)) if (!run.stopped) work();
    }
    return this.taskPool?.isIdle ?? true;
  }

  /** Waits for the async validators, round after round, and resolves with what `conclude` makes of the run. */
  wait<T>(conclude: () => T): Promise<T> {
    const { timeoutMs } = this.run.runtime.limits;
    const { signal } = this.run.settings;
    return new Promise<T>((resolve, reject) => {
      const cleanUp = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
      };
      const error = (cause: unknown): void => {
        cleanUp();
        this.abort(cause);
        reject(cause);
      };
      const idle = (): void => {
        if (!this.advance()) return;
        cleanUp();
        resolve(conclude());
      };
      const cancel = (): void => error(signal?.reason);
      const timeOut = (): void => error(new ValidationTimeoutError(timeoutMs, this.tasks.runningNames));
      const timer = timeoutMs <= longestTimer ? setTimeout(timeOut, timeoutMs) : undefined;
      this.tasks.listen({ idle, error });
      if (signal?.aborted) cancel();
      else signal?.addEventListener('abort', cancel);
    });
  }

  abort(error: unknown): void {
    this.ending = { error };
    this.taskPool?.close();
    this.controller?.abort(error);
  }
}
