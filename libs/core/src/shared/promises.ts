import { isThenable } from './value-types.js';

/** Ignores a result of users' code. If the result is a promise, its rejection must not end the process. */
export function abandon(answer: unknown): void {
  if (isThenable(answer)) Promise.resolve(answer).catch(() => undefined);
}
