import { isThenable } from '../../../core/src/internal.js';
import type { RequestTracker } from './request-tracker.js';

const trackers = new WeakMap<RequestMemo, RequestTracker>();

/**
 * Loads a value once per request, for validators and method bodies alike. Inject it; that turns the request context on.
 * Where there is no request, as in a script or with `new RequestMemo()`, it loads on every call.
 * @example `this.memo.get('article:' + slug, () => this.articles.findOneBy({ slug }))`
 */
export class RequestMemo {
  /** The result of `load`, which runs once for each key and request. Keys compare as in a Map. A failed load is not kept. */
  get<T>(key: unknown, load: () => PromiseLike<T>): Promise<T>;
  get<T>(key: unknown, load: () => T): T;
  get(key: unknown, load: () => unknown): unknown {
    const values = valuesOf(this) ?? new Map<unknown, unknown>();
    if (values.has(key)) return values.get(key);
    const loaded = load();
    // A Mongoose query is a thenable that runs its query again for each `then`.
    const value = isThenable(loaded) ? Promise.resolve(loaded) : loaded;
    values.set(key, value);
    if (isThenable(value)) value.then(undefined, () => values.get(key) === value && values.delete(key));
    return value;
  }

  /** Forgets a key for the rest of the request, as after its row was changed. */
  delete(key: unknown): void {
    valuesOf(this)?.delete(key);
  }
}

export function requestMemoFor(requests: RequestTracker): RequestMemo {
  const memo = new RequestMemo();
  trackers.set(memo, requests);
  return memo;
}

function valuesOf(memo: RequestMemo): Map<unknown, unknown> | undefined {
  return trackers.get(memo)?.current()?.memo;
}
