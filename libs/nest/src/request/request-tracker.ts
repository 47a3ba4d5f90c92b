import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import { isObservable, Observable } from 'rxjs';
import { CurrentRequest } from './current-request.js';

/** Knows which request a call belongs to. AsyncLocalStorage slows every `await`, so it exists only once turned on. */
export class RequestTracker {
  private storage: AsyncLocalStorage<CurrentRequest> | undefined;

  get isOn(): boolean {
    return this.storage !== undefined;
  }

  turnOn(): void {
    this.storage ??= new AsyncLocalStorage();
  }

  current(): CurrentRequest | undefined {
    return this.storage?.getStore();
  }

  /** Gives a function that runs work as part of the current request, whenever it is called. */
  keep(): <T>(work: () => T) => T {
    const { storage } = this;
    const request = storage?.getStore();
    return storage && request ? (work) => storage.run(request, work) : (work) => work();
  }

  /** Runs `work` as part of the request. If it returns an Observable, subscriptions to that run in the request too. */
  run(context: ExecutionContext, work: () => unknown): unknown {
    const { storage } = this;
    if (!storage || storage.getStore()?.isFrom(context)) return work();
    const request = new CurrentRequest(context);
    const keptInside = (result: unknown): unknown =>
      isObservable(result)
        ? new Observable((subscriber) => storage.run(request, () => result.subscribe(subscriber)))
        : result;
    const result = storage.run(request, work);
    return result instanceof Promise ? result.then(keptInside) : keptInside(result);
  }
}
