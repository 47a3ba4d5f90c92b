import { ValidationTimeoutError } from '../errors/validation-timeout.error.js';
import type { Failure, PendingOutcome } from './call.js';
import type { OnlyAnswer, Run } from './run.js';
import type { PoolListener } from './task-pool.js';

/** The longest delay that `setTimeout` supports. With a longer one it fires at once. */
const longestTimer = 2 ** 31 - 1;
/**
 * The timeout's timer is set only after this many microtasks. A validator that answers from memory has finished by
 * then, and the timer would have cost more than the validator.
 */
const microtasksWithoutTimer = 4;
const resolved = Promise.resolve();

type Verdict = Failure | undefined;

interface Consumer {
  onVerdict(verdict: Verdict): unknown;
  onError(error: unknown): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Waits for the async validators of a run, round after round, and hands on its verdict. */
export class WaitingRun implements PendingOutcome, PoolListener {
  private state: 'waiting' | 'concluded' | 'failed' = 'waiting';
  private result: unknown = undefined;
  private consumer: Consumer | undefined = undefined;
  private wake: (() => void) | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private cancel: (() => void) | undefined = undefined;

  constructor(
    private readonly run: Run,
    private readonly entry: { conclude(run: Run, locale: string): Verdict },
    private readonly locale: string,
  ) {
    const { signal } = run.settings;
    run.listener = this;
    if (run.onlyAnswer) this.follow(run.onlyAnswer);
    if (signal) this.heed(signal);
    this.setTimerAfter(microtasksWithoutTimer);
  }

  then<A, B>(
    onVerdict: (verdict: Verdict) => A | PromiseLike<A>,
    onError: (error: unknown) => B | PromiseLike<B>,
  ): Promise<A | B> {
    return new Promise<A | B>((resolve, reject) => {
      this.consumer = { onVerdict, onError, resolve, reject };
      if (this.state !== 'waiting') this.deliver(this.consumer);
      else if (!this.run.onlyAnswer) this.relay();
    });
  }

  onRoom(): void {
    if (this.run.deferred.resume()) this.end('concluded', this.entry.conclude(this.run, this.locale));
  }

  onError(error: unknown): void {
    this.run.abort(error);
    this.end('failed', error);
  }

  private follow(onlyAnswer: OnlyAnswer): void {
    const { run } = this;
    onlyAnswer.promise.then(
      (result) => {
        if (run.onlyAnswer !== onlyAnswer || !onlyAnswer.passes(result)) {
          this.relay();
          return run.trackOnlyAnswer();
        }
        run.onlyAnswer = undefined;
        this.end('concluded', undefined);
      },
      (error: unknown) => this.state === 'waiting' && this.onError(error),
    );
  }

  /**
   * Arranges for the verdict to be delivered in the current async context. The method must run in its caller's context,
   * but the pool may finish in one that a validator entered.
   */
  private relay(): void {
    const { consumer } = this;
    if (consumer && !this.wake) void new Promise<void>((wake) => (this.wake = wake)).then(() => this.deliver(consumer));
  }

  private heed(signal: AbortSignal): void {
    if (signal.aborted) this.onError(signal.reason);
    else signal.addEventListener('abort', (this.cancel = () => this.onError(signal.reason)));
  }

  private setTimerAfter(microtasks: number): void {
    void resolved.then(() => {
      if (this.state !== 'waiting') return;
      if (microtasks > 1) this.setTimerAfter(microtasks - 1);
      else this.setTimer();
    });
  }

  private setTimer(): void {
    const { timeoutMs } = this.run.runtime.limits;
    const timeOut = (): void =>
      this.onError(new ValidationTimeoutError(timeoutMs, this.run.deferred.tasks.runningNames));
    if (timeoutMs <= longestTimer) this.timer = setTimeout(timeOut, timeoutMs);
  }

  private end(state: 'concluded' | 'failed', result: unknown): void {
    if (this.state !== 'waiting') return;
    this.state = state;
    this.result = result;
    if (this.timer !== undefined) clearTimeout(this.timer);
    if (this.cancel) this.run.settings.signal?.removeEventListener('abort', this.cancel);
    if (this.wake) this.wake();
    else if (this.consumer) this.deliver(this.consumer);
  }

  private deliver({ onVerdict, onError, resolve, reject }: Consumer): void {
    try {
      const next = this.state === 'failed' ? onError(this.result) : onVerdict(this.result as Verdict);
      // A promise is followed directly, since passing it to `resolve` would take one more microtask.
      if (next instanceof Promise) next.then(resolve, reject);
      else resolve(next);
    } catch (error) {
      reject(error);
    }
  }
}
