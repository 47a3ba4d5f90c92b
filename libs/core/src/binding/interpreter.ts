import { getOrCreate } from '../shared/collections.js';
import { isPlainObject } from '../shared/value-types.js';
import type { ObjectBinding, SetterBinding, ValueBinding } from './plan.js';
import { bindCollection, copyUnknown, presentValue, tagOf } from './steps.js';

type Fields = Record<string, unknown>;

interface Unfilled {
  readonly plan: ObjectBinding;
  readonly input: Fields;
  readonly target: Fields;
  readonly levels: number;
}

/** The statement of what binding does. It converts `levels` levels of objects, and leaves deeper ones as they are. */
export function bindInterpreted(plan: ValueBinding, value: unknown, levels: number): unknown {
  return new BindingQueue().bind(plan, value, levels);
}

/** Fills objects from a queue, so that no depth of input can exhaust the stack. */
class BindingQueue {
  private readonly queue: Unfilled[] = [];
  private readonly assignments: (() => void)[] = [];
  private made: Map<ObjectBinding, Map<object, Fields>> | undefined;

  bind(plan: ValueBinding, value: unknown, levels: number): unknown {
    const bound = this.value(plan, value, levels);
    for (const unfilled of this.queue) this.fill(unfilled);
    // From the leaves up, so that a setter sees a finished value.
    for (const assign of this.assignments.reverse()) assign();
    return bound;
  }

  private value(plan: ValueBinding | undefined, value: unknown, levels: number): unknown {
    switch (plan?.kind) {
      case undefined:
        return value;
      case 'scalar':
        return plan.convert(value);
      case 'collection':
        return bindCollection(plan, value, (member) => this.value(plan.member, member, levels));
      case 'variants':
        return this.value(plan.variants.get(tagOf(plan, value) as string), value, levels);
      case 'object':
        return levels > 0 && isPlainObject(value) ? this.object(plan, value, levels) : value;
    }
  }

  private object(plan: ObjectBinding, input: Fields, levels: number): Fields {
    const enqueue = (): Fields => {
      const target = plan.create();
      this.queue.push({ plan, input, target, levels });
      return target;
    };
    if (!plan.startsCycle) return enqueue();
    // Input that refers to itself gives a result that does.
    const made = getOrCreate((this.made ??= new Map<ObjectBinding, Map<object, Fields>>()), plan, () => new Map());
    return getOrCreate(made, input, enqueue);
  }

  private fill({ plan, input, target, levels }: Unfilled): void {
    for (const field of plan.fields) {
      const { key } = field;
      const value = field.takesInput ? presentValue(field, input[key]) : undefined;
      if (value !== undefined) target[key] = this.value(field.value, value, levels - 1);
      else if (field.isInitialized && (!field.keepsDefault || target[key] === undefined)) {
        Reflect.deleteProperty(target, key);
      }
    }
    if (plan.keepsUnknown) for (const key of Object.keys(input)) copyUnknown(plan, input, target, key);
    for (const setter of plan.setters.toReversed()) {
      const value = this.value(setter.value, presentValue(setter, input[setter.key]), levels - 1);
      if (value !== undefined) this.assignments.push(() => callSetter(setter, target, value));
    }
  }
}

/** A setter must not trip over bad input before validation has seen it. */
function callSetter({ key, fits }: SetterBinding, target: Fields, value: unknown): void {
  if (value !== null && !fits(value)) {
    // Validation finds it here and refuses the object.
    Object.defineProperty(target, key, { value, enumerable: true, configurable: true });
    return;
  }
  try {
    target[key] = value;
  } catch (error) {
    // A setter that cannot take null leaves the property absent.
    if (value !== null) throw error;
  }
}
