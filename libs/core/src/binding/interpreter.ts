import { getOrCreate } from '../shared/collections.js';
import { isPlainObject } from '../shared/value-types.js';
import type { ConditionalBinding, ObjectBinding, SetterBinding, ValueBinding } from './plan.js';
import { bindCollection, copyUnknown, holdingConditions, presentValue } from './steps.js';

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

/** Binds `owner[key]`, which holds the input, by the cascades whose conditions hold for the otherwise bound owner. */
export function bindConditional(plan: ConditionalBinding, owner: object, key: PropertyKey, levels: number): void {
  const queue = new BindingQueue();
  queue.conditional(plan, owner, key, levels);
  queue.finish();
}

/** Fills objects from a queue, so that no depth of input can exhaust the stack. */
class BindingQueue {
  private readonly queue: Unfilled[] = [];
  /** Work that needs finished values. The last comes first, which is from the leaves up. */
  private readonly lateWork: (() => void)[] = [];
  private made: Map<ObjectBinding, Map<object, Fields>> | undefined;

  bind(plan: ValueBinding, value: unknown, levels: number): unknown {
    const bound = this.value(plan, value, levels);
    this.finish();
    return bound;
  }

  finish(): void {
    for (let work: (() => void) | undefined = noWork; work; work = this.lateWork.pop()) {
      work();
      for (const unfilled of this.queue) this.fill(unfilled);
      this.queue.length = 0;
    }
  }

  conditional(plan: ConditionalBinding, owner: object, key: PropertyKey, levels: number): void {
    const input: unknown = Reflect.get(owner, key);
    const holding = holdingConditions(plan, owner);
    // A condition may read what binding strips. The value must not escape its cascade that way.
    this.lateWork.push(() => {
      if (holdingConditions({ ...plan, conditions: holding }, owner).length < holding.length) {
        Reflect.set(owner, key, input);
      }
    });
    Reflect.set(owner, key, this.value(plan.valueFor(holding), input, levels));
  }

  private value(plan: ValueBinding | undefined, value: unknown, levels: number): unknown {
    switch (plan?.kind) {
      case undefined:
        return value;
      case 'scalar':
        return plan.convert(value);
      case 'collection':
        return bindCollection(plan, value, (member) => this.value(plan.member, member, levels));
      case 'choice':
        return this.value(plan.choose(value), value, levels);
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
    const start = this.lateWork.length;
    for (const field of plan.fields) {
      const { key, conditional } = field;
      const value = field.takesInput ? presentValue(field, input[key]) : undefined;
      if (value !== undefined) {
        target[key] = conditional ? value : this.value(field.value, value, levels - 1);
        if (conditional) this.lateWork.splice(start, 0, () => this.conditional(conditional, target, key, levels - 1));
      } else if (field.isInitialized && (!field.keepsDefault || target[key] === undefined)) {
        Reflect.deleteProperty(target, key);
      }
    }
    if (plan.keepsUnknown) for (const key of Object.keys(input)) copyUnknown(plan, input, target, key);
    if (plan.setters.length === 0) return;
    const setters = plan.setters.toReversed();
    for (const setter of setters.filter(({ conditional }) => conditional)) {
      const valueOf = (): ValueBinding | undefined =>
        setter.conditional?.valueFor(holdingConditions(setter.conditional, target));
      this.lateWork.push(() => this.set(setter, valueOf(), input, target, levels));
    }
    for (const setter of setters) if (!setter.conditional) this.set(setter, setter.value, input, target, levels);
  }

  private set(
    setter: SetterBinding,
    plan: ValueBinding | undefined,
    input: Fields,
    target: Fields,
    levels: number,
  ): void {
    const value = this.value(plan, presentValue(setter, input[setter.key]), levels - 1);
    if (value !== undefined) this.lateWork.push(() => callSetter(setter, target, value));
  }
}

function noWork(): void {}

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
