import { type Class, getOrCreate } from '../../../core/src/internal.js';
import { AttachedClass, setAttachedClass } from './attached-class.js';
import type { Host } from '../calls/host.js';
import { guardFields } from './overrides.js';
import { wrapMethods } from './wrap-methods.js';

/** The classes whose instances one host serves. */
export class AttachedClasses {
  private readonly classes = new Map<Class, AttachedClass>();

  constructor(readonly host: Host) {}

  /**
   * Adds a class, and wraps the methods that `@Validated` could not know about: those of subclasses, and those that
   * only mappings or advice apply to.
   */
  register(type: Class): AttachedClass {
    return getOrCreate(this.classes, type, () => {
      const attached = new AttachedClass(this.host, type);
      attached.wrappedMethods = wrapMethods(this.host, type);
      return attached;
    });
  }

  attach(instance: object, type: Class): void {
    const attached = this.register(type);
    setAttachedClass(instance, attached);
    for (const name of guardFields(instance, type, attached.wrappedMethods)) attached.reportFrozen(name);
  }

  /** Wraps the methods that need a wrapper after the options or mappings have changed. */
  rewrapMethods(): void {
    for (const [type, attached] of this.classes) attached.wrappedMethods = wrapMethods(this.host, type);
  }
}
