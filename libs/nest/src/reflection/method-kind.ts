import { from, isObservable, mergeMap, of } from 'rxjs';
import { type Class, findDeclarations, isClass, methodLevelsOf, recordedMetadata } from '../../../core/src/internal.js';
import type { Method } from './method-site.js';

/** How a method hands over its result, and therefore its errors. */
export type MethodKind = 'sync' | 'async' | 'observable' | 'generator';

/** Finds a method's kind. `method` may be another decorator's wrapper, so the original function is looked at too. */
export function kindOf(prototype: object, name: string, method: Method): MethodKind {
  const source = findDeclarations(prototype)?.methods.get(name)?.source;
  const tags = [method, source].map((candidate) => Reflect.get(candidate ?? {}, Symbol.toStringTag) as unknown);
  if (tags.includes('AsyncFunction')) return 'async';
  if (tags.includes('AsyncGeneratorFunction')) return 'generator';
  const returned: unknown =
    Reflect.getMetadata('design:returntype', prototype, name) ??
    // An undecorated method has no metadata, but that of its contract may.
    recordedMetadata(
      methodLevelsOf(prototype.constructor as Class).filter(({ isContract }) => isContract),
      'design:returntype',
      name,
    );
  if (!isClass(returned)) return 'sync';
  if (returned.name === 'Promise') return 'async';
  return isObservable(returned.prototype) ? 'observable' : 'sync';
}

/**
 * Runs `start` once `ready` resolves. It returns at once a promise, observable or generator of the result, to suit
 * `kind`.
 */
export function resultAfter<T>(kind: MethodKind, ready: Promise<T>, start: (value: T) => unknown): unknown {
  const result = ready.then(start);
  if (kind === 'sync' || kind === 'async') return result;
  // Prevents an unhandled rejection if nobody subscribes or iterates. Whoever does still gets the error.
  result.catch(() => undefined);
  if (kind === 'observable') return from(result).pipe(mergeMap((value) => (isObservable(value) ? value : of(value))));
  return (async function* (): AsyncGenerator<unknown, unknown> {
    return yield* (await result) as AsyncGenerator;
  })();
}
