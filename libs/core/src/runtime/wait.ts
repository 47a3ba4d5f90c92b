import { ValidationTimeoutError } from '../errors/validation-timeout.error.js';
import type { Run } from './run.js';
import type { PoolListener } from './task-pool.js';

/** Longer than this, `setTimeout` fires at once. */
const longestTimer = 2 ** 31 - 1;
/** A timer costs more than a validator that answers from memory, which takes no more microtasks than this. */
const microtasksWithoutTimer = 4;
const settled = Promise.resolve();

/** Waits for the async validators of a run, round after round, and resolves with what `conclude` makes of it. */
export function waitForRun<T>(run: Run, conclude: () => T): Promise<T> {
  return new Promise<T>((resolve, reject) => new Wait(run, conclude, resolve, reject).start());
}

class Wait<T> implements PoolListener {
  private isOver = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private cancel: (() => void) | undefined = undefined;

  constructor(
    private readonly run: Run,
    private readonly conclude: () => T,
    private readonly resolve: (result: T) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  start(): void {
    const { signal } = this.run.settings;
    this.run.deferred.tasks.listener = this;
    if (signal?.aborted) return this.onError(signal.reason);
    signal?.addEventListener('abort', (this.cancel = () => this.onError(signal.reason)));
    this.setTimerAfter(microtasksWithoutTimer);
  }

  onRoom(): void {
    if (!this.run.deferred.resume()) return;
    this.end();
    this.resolve(this.conclude());
  }

  onError(error: unknown): void {
    this.end();
    this.run.deferred.abort(error);
    this.reject(error);
  }

  private setTimerAfter(microtasks: number): void {
    if (microtasks > 0) return void settled.then(() => this.isOver || this.setTimerAfter(microtasks - 1));
    const { timeoutMs } = this.run.runtime.limits;
    const timeOut = (): void =>
      this.onError(new ValidationTimeoutError(timeoutMs, this.run.deferred.tasks.runningNames));
    if (timeoutMs <= longestTimer) this.timer = setTimeout(timeOut, timeoutMs);
  }

  private end(): void {
    this.isOver = true;
    if (this.timer !== undefined) clearTimeout(this.timer);
    if (this.cancel) this.run.settings.signal?.removeEventListener('abort', this.cancel);
  }
}
