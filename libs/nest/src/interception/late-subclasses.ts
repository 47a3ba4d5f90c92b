import { type Class, onMethodConstraint, sharedState } from '../../../core/src/internal.js';
import { defaultHost } from './attached-class.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';
import { wrapMethods } from './wrap-methods.js';

/** For each class that waits for its wrappers, the function that ends the wait. */
const waiting = sharedState('waitingSubclasses', () => new WeakMap<Class, () => void>());
const watch = sharedState('classDecoratorWatch', () => ({ waitingCount: 0, original: Reflect.decorate }));

/**
 * Wraps the methods of a subclass that inherits `@Validated` and adds constraints of its own. No class decorator of
 * ours runs on such a subclass, and a parameter decorator cannot replace a method. So the subclass is wrapped after its
 * decorators have run: in the next microtask, or sooner if it is constructed. A temporary parent class, `StandIn`,
 * detects the construction.
 */
export function wrapSubclassesOnceDeclared(): void {
  onMethodConstraint(awaitDeclaration);
}

/** Restores the class's real parent and cancels the pending wrapping, for a caller that wraps the class now. */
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

/**
 * Replaces `Reflect.decorate` while any subclass waits. Compiled code applies class decorators through it, and they
 * must see the class's real parent and not `StandIn`.
 */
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
