import { isThenable } from './value-types.js';

/** For an answer of users' code that nobody will wait for: if it is a promise, its rejection must not end the process. */
export function abandon(answer: unknown): void {
  if (isThenable(answer)) Promise.resolve(answer).catch(() => undefined);
}
