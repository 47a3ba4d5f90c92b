import { type Class, getOrCreate } from '../../../core/src/internal.js';
import { AttachedClass } from './attached-class.js';
import type { Host } from '../calls/host.js';
import { wrapMethods } from './wrap-methods.js';

/** The classes whose instances one host serves. */
export class AttachedClasses {
  private readonly classes = new Map<Class, AttachedClass>();

  constructor(
    readonly host: Host,
    private readonly onRegistered?: (type: Class) => void,
  ) {}

  /** Wraps again, for what the decorator could not know: subclasses, mapped methods and advice. */
  register(type: Class): AttachedClass {
    return getOrCreate(this.classes, type, () => {
      wrapMethods(this.host, type);
      this.onRegistered?.(type);
      return new AttachedClass(this.host, type);
    });
  }

  /** For new options or mappings. */
  rewrapMethods(): void {
    for (const type of this.classes.keys()) wrapMethods(this.host, type);
  }
}
