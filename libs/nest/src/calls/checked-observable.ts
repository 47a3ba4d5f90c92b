import { concatMap, Observable, of, throwError } from 'rxjs';

/** Throws or rejects if the check fails. It gives a promise only if a validator has to be waited for. */
export type ArgumentsCheck = (signal: AbortSignal) => Promise<void> | undefined;
export type ItemCheck = (item: unknown, signal: AbortSignal) => Promise<void> | undefined;

interface Attempt {
  readonly controller: AbortController;
  readonly passed: Promise<void> | undefined;
}

/**
 * Checks the arguments now. If they pass without waiting, the body runs at once. Otherwise the body runs a single time,
 * after the arguments have passed and somebody has subscribed.
 */
export function observeAfter(check: ArgumentsCheck, body: () => unknown): unknown {
  let firstAttempt: Attempt | undefined;
  try {
    firstAttempt = attempt(check);
  } catch (error) {
    return throwError(() => error);
  }
  if (!firstAttempt.passed) return body();

  let source: Observable<unknown> | undefined;
  return new Observable((subscriber) => {
    if (source) return source.subscribe(subscriber);
    // Each subscriber has its own attempt, since an earlier subscriber may have cancelled the first one.
    const { controller, passed } = firstAttempt ?? attempt(check);
    firstAttempt = undefined;
    Promise.resolve(passed)
      .then(() => {
        if (!subscriber.closed) subscriber.add((source ??= body() as Observable<unknown>).subscribe(subscriber));
      })
      .catch((error: unknown) => subscriber.closed || subscriber.error(error));
    return () => controller.abort();
  });
}

/** Passes each item on once it is checked, in order. */
export function checkEmissions(source: Observable<unknown>, check: ItemCheck): Observable<unknown> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    subscriber.add(() => controller.abort());
    const checked = (item: unknown): Observable<unknown> => {
      const passed = check(item, controller.signal);
      return passed ? itemAfter(passed, item) : of(item);
    };
    return source.pipe(concatMap(checked)).subscribe(subscriber);
  });
}

function itemAfter(passed: Promise<void>, item: unknown): Observable<unknown> {
  return new Observable((subscriber) => {
    passed.then(
      () => of(item).subscribe(subscriber),
      (error: unknown) => subscriber.closed || subscriber.error(error),
    );
  });
}

function attempt(check: ArgumentsCheck): Attempt {
  const controller = new AbortController();
  const passed = check(controller.signal);
  // Prevents an unhandled rejection if nobody subscribes. A subscriber still gets the error.
  passed?.catch(() => undefined);
  return { controller, passed };
}
