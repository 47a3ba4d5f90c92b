/** A walk pauses once the running and waiting tasks number this many times the concurrency. */
const backlogFactor = 8;

export interface PoolListener {
  /** A task has ended, and the pool has room that no waiting task needs. */
  onRoom(): void;
  onError(error: unknown): void;
}

/** Runs the async work of one call, at most `concurrency` at a time. The first error ends it. */
export class TaskPool {
  private running = 0;
  /** The number of running tasks for each constraint name, for the message of a timeout. */
  private tallies: { readonly name: string; count: number }[] | undefined = undefined;
  private waiting: ((() => void) | undefined)[] | undefined = undefined;
  private nextWaiting = 0;
  private closed = false;

  constructor(
    private readonly concurrency: number,
    private readonly owner: { readonly listener: PoolListener | undefined },
  ) {}

  get isFull(): boolean {
    return this.running >= this.concurrency;
  }

  get isSaturated(): boolean {
    const waiting = this.waiting === undefined ? 0 : this.waiting.length - this.nextWaiting;
    return this.running + waiting >= this.concurrency * backlogFactor;
  }

  get isIdle(): boolean {
    return this.running === 0;
  }

  get runningNames(): string[] {
    return (this.tallies ?? []).flatMap(({ name, count }) => (count > 0 ? name : []));
  }

  /** Calls `start` once there is room. */
  postpone(start: () => void): void {
    (this.waiting ??= []).push(start);
  }

  /**
   * Counts a task as running until `promise` settles. A rejection is always handled, even after the pool has closed.
   */
  track<T>(name: string, promise: PromiseLike<T>, onValue: (value: T) => void): void {
    const tally = this.tallyOf(name);
    tally.count++;
    this.running++;
    const fail = (error: unknown): void => void (this.closed || this.owner.listener?.onError(error));
    Promise.resolve(promise).then((value) => {
      tally.count--;
      this.running--;
      if (this.closed) return;
      try {
        onValue(value);
        if (this.waiting) this.startWaiting(this.waiting);
        if (!this.isFull) this.owner.listener?.onRoom();
      } catch (error) {
        fail(error);
      }
    }, fail);
  }

  close(): void {
    this.closed = true;
  }

  private tallyOf(name: string): { count: number } {
    const { tallies } = this;
    if (tallies) for (const tally of tallies) if (tally.name === name) return tally;
    const tally = { name, count: 0 };
    if (tallies) tallies.push(tally);
    else this.tallies = [tally];
    return tally;
  }

  private startWaiting(waiting: ((() => void) | undefined)[]): void {
    while (!this.isFull && this.nextWaiting < waiting.length) {
      const start = waiting[this.nextWaiting];
      waiting[this.nextWaiting++] = undefined;
      start?.();
    }
    if (this.nextWaiting < waiting.length) return;
    this.waiting = undefined;
    this.nextWaiting = 0;
  }
}
