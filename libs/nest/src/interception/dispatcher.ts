import { js, SourceBuilder } from '../../../core/src/internal.js';
import type { Invoke } from '../calls/generated-call.js';
import type { MethodCall } from '../calls/method-call.js';
import type { MethodSite } from '../reflection/method-site.js';
import { type AttachedClass, attachedClassKey, fallbackAttachedClass } from './attached-class.js';

type Receiver = Record<symbol, AttachedClass | undefined> | undefined;

/**
 * A method gets a generated shortcut after this many calls. Most are called less often, and save the cost of generating
 * it.
 */
const callsBeforeShortcut = 100;

/**
 * Finds the `MethodCall` that one wrapper has to run for a receiver, and runs it. It caches the one that it found last.
 */
export class Dispatcher {
  private attached: AttachedClass | undefined = undefined;
  private call: MethodCall | undefined = undefined;
  private calls = 0;

  constructor(private readonly site: MethodSite) {}

  /**
   * The wrapper calls this. `addShortcut` hides it with an own property that is assigned only once, so that V8 treats
   * the property as a constant and can inline the whole call.
   */
  invoke(target: unknown, args: unknown[]): unknown {
    return this.dispatch(target, args);
  }

  dispatch(target: unknown, args: unknown[]): unknown {
    const { site } = this;
    const attached = (target as Receiver)?.[attachedClassKey] ?? fallbackAttachedClass(target, site.prototype);
    let { call } = this;
    if (!call || attached !== this.attached || call.engine !== call.host.validator.engine) {
      this.call = call = attached.callAt(site);
      this.attached = attached;
    }
    if (site.isSuperseded && Reflect.get(site.prototype, site.name) !== site.wrapper)
      return site.body.apply(target, args);
    if (call.handover.count > 0 && call.handover.claim(args)) return site.body.apply(target, args);
    if (this.calls < callsBeforeShortcut && ++this.calls === callsBeforeShortcut) this.addShortcut(attached, call);
    return call.invoke(target, args);
  }

  /**
   * Generates a version of `dispatch` for the current class and engine, which V8 optimises apart from other methods.
   * Any other receiver still goes through `dispatch`.
   */
  private addShortcut(attached: AttachedClass, { engine, host, handover, invoke }: MethodCall): void {
    if (!engine.isCompiled) return;
    const source = new SourceBuilder();
    const { constant } = source;
    this.invoke = source.build<Invoke>(js`return function shortcut(target, args) {
      return target?.[${constant(attachedClassKey)}] === ${constant(attached)} &&
          ${constant(host.validator)}.engine === ${constant(engine)} &&
          ${constant(handover)}.count === 0 && !${constant(this.site)}.isSuperseded
        ? ${constant(invoke)}(target, args)
        : ${constant(this)}.dispatch(target, args);
    };`);
  }
}
