/** Runs the async work of one call, at most `concurrency` at a time. The first error ends it. */
export class TaskPool {
  private readonly running = new Set<{ readonly name: string }>();
  private readonly waiting: ((() => void) | undefined)[] = [];
  private nextWaiting = 0;
  private closed = false;
  private listener: { idle(): void; error(error: unknown): void } | undefined;

  constructor(private readonly concurrency: number) {}

  get isFull(): boolean {
    return this.running.size >= this.concurrency;
  }

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  get runningNames(): string[] {
    return [...new Set([...this.running].map(({ name }) => name))];
  }

  /** Calls `start` once there is room. */
  postpone(start: () => void): void {
    this.waiting.push(start);
  }

  /** Holds a seat until `promise` settles. A rejection is always handled, even after the pool has closed. */
  track<T>(name: string, promise: PromiseLike<T>, onValue: (value: T) => void): void {
    const task = { name };
    this.running.add(task);
    const fail = (error: unknown): void => this.listener?.error(error);
    Promise.resolve(promise).then((value) => {
      this.running.delete(task);
      if (this.closed) return;
      try {
        onValue(value);
        this.startWaiting();
        if (this.isIdle) this.listener?.idle();
      } catch (error) {
        fail(error);
      }
    }, fail);
  }

  listen(listener: NonNullable<TaskPool['listener']>): void {
    this.listener = listener;
  }

  close(): void {
    this.closed = true;
    this.listener = undefined;
  }

  private startWaiting(): void {
    while (!this.isFull && this.nextWaiting < this.waiting.length) {
      const start = this.waiting[this.nextWaiting];
      this.waiting[this.nextWaiting++] = undefined;
      start?.();
    }
  }
}
