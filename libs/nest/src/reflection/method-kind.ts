import { from, isObservable, mergeMap, of } from 'rxjs';
import { type Class, findDeclarations, isClass, methodLevelsOf, recordedMetadata } from '../../../core/src/internal.js';
import type { Method } from './method-site.js';

/** How a method hands over its result, and therefore its errors. */
export type MethodKind = 'sync' | 'async' | 'observable' | 'generator';

/** `method` may be another decorator's wrapper, so the source that it hides counts too. */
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

/** Runs `start` once `ready` resolves, and gives its result at once in the form that callers of `kind` expect. */
export function resultAfter<T>(kind: MethodKind, ready: Promise<T>, start: (value: T) => unknown): unknown {
  const result = ready.then(start);
  if (kind === 'sync' || kind === 'async') return result;
  // The error reaches whoever subscribes or iterates, which may be nobody.
  result.catch(() => undefined);
  if (kind === 'observable') return from(result).pipe(mergeMap((value) => (isObservable(value) ? value : of(value))));
  return (async function* (): AsyncGenerator<unknown, unknown> {
    return yield* (await result) as AsyncGenerator;
  })();
}
