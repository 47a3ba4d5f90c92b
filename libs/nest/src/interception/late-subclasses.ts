import { type Class, onMethodConstraint, sharedState } from '../../../core/src/internal.js';
import { defaultHost } from './attached-class.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';
import { wrapMethods } from './wrap-methods.js';

/** For each class that waits for its wrappers, the function that ends the wait. */
const waiting = sharedState('waitingSubclasses', () => new WeakMap<Class, () => void>());
const watch = sharedState('classDecoratorWatch', () => ({ waitingCount: 0, original: Reflect.decorate }));

/**
 * A subclass inherits `@Validated`, but no decorator of ours sees it whole, and a parameter's decorator cannot replace
 * its method. So one that constrains a method is wrapped after its decorators have run: in the next microtask, or sooner
 * if it is constructed, which a stand-in for its parent's constructor notices.
 */
export function wrapSubclassesOnceDeclared(): void {
  onMethodConstraint(awaitDeclaration);
}

/** Leaves the class as it was written, for a caller that wraps it now. */
export function stopWaitingFor(type: Class): void {
  waiting.get(type)?.();
}

function awaitDeclaration(type: Class): void {
  const parent = Object.getPrototypeOf(type) as new (...args: unknown[]) => object;
  if (!parent.prototype || waiting.has(type) || !isValidatedClass(parent)) return;
  const finish = (): void => {
    if (!waiting.has(type)) return;
    stopWaitingFor(type);
    wrapMethods(defaultHost(), type);
  };
  class StandIn extends parent {
    constructor(...args: unknown[]) {
      finish();
      super(...args);
    }
  }
  waiting.set(type, () => {
    waiting.delete(type);
    stopWatchingClassDecorators();
    if (Object.getPrototypeOf(type) === StandIn) Reflect.setPrototypeOf(type, parent);
  });
  Reflect.setPrototypeOf(type, StandIn);
  watchClassDecorators();
  queueMicrotask(finish);
}

/** Compiled code applies class decorators through `Reflect.decorate`, and they are to see the class as it was written. */
function watchClassDecorators(): void {
  if (watch.waitingCount++ > 0) return;
  const original = (watch.original = Reflect.decorate);
  Reflect.set(Reflect, 'decorate', (...args: [decorators: unknown, target: Class, member?: unknown]): unknown => {
    const [, type, member] = args;
    if (member !== undefined || !waiting.has(type)) return Reflect.apply(original, Reflect, args);
    stopWaitingFor(type);
    const decorated: unknown = Reflect.apply(original, Reflect, args);
    wrapMethods(defaultHost(), type);
    return decorated;
  });
}

function stopWatchingClassDecorators(): void {
  if (--watch.waitingCount === 0) Reflect.set(Reflect, 'decorate', watch.original);
}
