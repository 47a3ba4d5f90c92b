// The one way in which we change a method of another package, on a prototype or on one object.
import { sharedKey } from '../../../../core/src/internal.js';
import { misfit } from './misfit.js';

/** Runs `around` in place of the method. `proceed` calls the original. The result undoes the patch. */
export function patchMethod<Args extends unknown[], Result, Receiver = object>(
  target: object,
  key: string,
  around: (proceed: (...args: Args) => Result, args: Args, receiver: Receiver) => Result,
): () => void {
  const original: unknown = Reflect.get(target, key);
  if (typeof original !== 'function') throw misfit([`${target.constructor.name}.${key}`]);
  const define = (value: unknown): void =>
    void Object.defineProperty(target, key, { value, configurable: true, writable: true });
  define(function (this: Receiver, ...args: Args): Result {
    return around((...given) => Reflect.apply(original, this, given) as Result, args, this);
  });
  return () => define(original);
}

export function beforeCall<Args extends unknown[], Receiver = object>(
  target: object,
  key: string,
  observe: (args: Args, receiver: Receiver) => void,
): () => void {
  return patchMethod(target, key, (proceed, args: Args, receiver: Receiver) => {
    observe(args, receiver);
    return proceed(...args);
  });
}

export function afterCall<Args extends unknown[], Result, Receiver = object>(
  target: object,
  key: string,
  observe: (result: Result, args: Args, receiver: Receiver) => void,
): void {
  patchMethod<Args, Result, Receiver>(target, key, (proceed, args, receiver) => {
    const result = proceed(...args);
    observe(result, args, receiver);
    return result;
  });
}

/** True only the first time that any copy of this package asks, so that a patch of that name is made once. */
export function isFirstPatch(target: object, name: string): boolean {
  const mark = sharedKey(name);
  return !(mark in target) && Reflect.defineProperty(target, mark, { value: true });
}
