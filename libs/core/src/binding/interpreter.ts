import { isApplicationValue, markProvisional } from '../model/provenance.js';
import { getOrCreate } from '../shared/collections.js';
import { classOf } from '../shared/class.js';
import { cleanedFrom, isUnconvertible } from '../shared/unconvertible.js';
import { changeable, takeInput } from './instances.js';
import { isObject, isPlainObject } from '../shared/value-types.js';
import type { CollectionBinding, ConditionalBinding, ObjectBinding, SetterBinding, ValueBinding } from './plan.js';
import { bindCollection, copyUnknown, holdingConditions, presentValue } from './steps.js';

type Fields = Record<string, unknown>;

interface Unfilled {
  readonly plan: ObjectBinding;
  readonly input: Fields;
  readonly target: Fields;
  readonly levels: number;
  readonly isInPlace: boolean;
}

/**
 * Binds a value without generating code, which defines what binding does. It converts `levels` levels of objects, and
 * leaves deeper ones as they are.
 */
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
  private readonly queue: (Unfilled | (() => void))[] = [];
  /** Work that needs finished values. It runs in reverse order, which is from the leaves up. */
  private readonly lateWork: (() => void)[] = [];
  private made: Map<ValueBinding, Map<object, Fields>> | undefined;

  bind(plan: ValueBinding, value: unknown, levels: number): unknown {
    const bound = this.value(plan, value, levels);
    this.finish();
    return bound;
  }

  finish(): void {
    for (let work: (() => void) | undefined = noWork; work; work = this.lateWork.pop()) {
      work();
      for (const next of this.queue) {
        if (typeof next === 'function') next();
        else this.fill(next);
      }
      this.queue.length = 0;
    }
  }

  conditional(plan: ConditionalBinding, owner: object, key: PropertyKey, levels: number, preset?: unknown): void {
    const input: unknown = Reflect.get(owner, key);
    const holding = holdingConditions(plan, owner);
    // The conditions are asked again at the end. One may read a key that binding strips, and the value must not escape
    // its cascade that way.
    this.lateWork.push(() => {
      if (holdingConditions({ ...plan, conditions: holding }, owner).length < holding.length) {
        Reflect.set(owner, key, input);
      }
    });
    const bound = this.value(plan.valueFor(holding), input, levels);
    Reflect.set(owner, key, bound === undefined ? preset : bound);
  }

  private value(plan: ValueBinding | undefined, value: unknown, levels: number): unknown {
    switch (plan?.kind) {
      case undefined:
        return value;
      case 'scalar':
        return plan.convert(value);
      case 'cleaning': {
        const cleaned = value === undefined ? value : plan.convert(value);
        return cleanedFrom(value, isUnconvertible(cleaned) ? cleaned : this.value(plan.next, cleaned, levels));
      }
      case 'collection':
        return plan.holdsItself && isObject(value)
          ? this.nestedList(plan, value, levels)
          : this.members(plan, value, levels);
      case 'choice':
        return this.value(plan.choose(value), value, levels);
      case 'object':
        if (levels <= 0 || !isObject(value)) return value;
        return isPlainObject(value) ? this.object(plan, value, levels) : this.instance(plan, value, levels);
    }
  }

  private members(plan: CollectionBinding, value: unknown, levels: number): unknown {
    return bindCollection(plan, value, (member, index = -1) => {
      const position = plan.positions?.[index];
      return this.value(position ? position.value : plan.member, member, levels);
    });
  }

  /** A list that holds itself counts as a level. Like an object, it is made at once and gets its members from the queue. */
  private nestedList(plan: CollectionBinding, input: object, levels: number): object {
    if (levels < 0) return input;
    return this.once(plan, input, () => {
      const target = bindCollection(plan, input, () => undefined) as Fields;
      if (target !== input) this.queue.push(() => refill(target, this.members(plan, input, levels - 1)));
      return target;
    });
  }

  private object(plan: ObjectBinding, input: Fields, levels: number): Fields {
    const enqueue = (): Fields => {
      const target = plan.create();
      this.queue.push({ plan, input: plan.prepare?.(input) ?? input, target, levels, isInPlace: false });
      return target;
    };
    // Each input object is bound once here, so a cycle in the input becomes a cycle in the result.
    return plan.startsCycle ? this.once(plan, input, enqueue) : enqueue();
  }

  private instance({ forInstanceOf }: ObjectBinding, instance: object, levels: number): object {
    const type = forInstanceOf && classOf(instance);
    const plan = type && forInstanceOf(type);
    if (!plan || isApplicationValue(instance)) return instance;
    return this.once(plan, instance, () => {
      const target = changeable(instance);
      if (plan.unknownProperties === 'strip') markProvisional(target);
      this.queue.push({ plan, input: takeInput(plan, target), target, levels, isInPlace: true });
      return target;
    });
  }

  private once(plan: ValueBinding, input: object, enqueue: () => Fields): Fields {
    const made = getOrCreate((this.made ??= new Map<ValueBinding, Map<object, Fields>>()), plan, () => new Map());
    return getOrCreate(made, input, enqueue);
  }

  private fill(unfilled: Unfilled): void {
    const { plan, input, target, levels, isInPlace } = unfilled;
    const start = this.lateWork.length;
    for (const field of plan.fields) {
      const { key, conditional } = field;
      if (isInPlace && !field.element) continue;
      let value = field.takesInput ? presentValue(field, input[field.inputKey]) : undefined;
      if (value !== undefined && conditional) {
        const preset = field.keepsDefault ? target[key] : undefined;
        this.lateWork.splice(start, 0, () => this.conditional(conditional, target, key, levels - 1, preset));
      } else if (value !== undefined) value = this.value(field.value, value, levels - 1);
      if (value !== undefined) target[key] = value;
      else if (field.isInitialized && (!field.keepsDefault || target[key] === undefined)) {
        Reflect.deleteProperty(target, key);
      }
    }
    if (plan.keepsUnknown && !isInPlace) for (const key of Object.keys(input)) copyUnknown(plan, input, target, key);
    for (const key of plan.otherKeys?.value && !isInPlace ? Object.keys(target) : []) {
      const described = plan.keyPatterns?.find(({ matches }) => matches(key)) ?? plan.otherKeys;
      if (plan.keepsUnknown?.(key)) target[key] = this.value(described?.value, target[key], levels - 1);
    }
    if (plan.setters.length === 0) return;
    const setters = plan.setters.toReversed();
    for (const setter of setters) {
      const { conditional } = setter;
      if (!conditional) continue;
      this.lateWork.push(() =>
        this.set(setter, conditional.valueFor(holdingConditions(conditional, target)), unfilled),
      );
    }
    for (const setter of setters) if (!setter.conditional) this.set(setter, setter.value, unfilled);
  }

  private set(setter: SetterBinding, plan: ValueBinding | undefined, unfilled: Unfilled): void {
    const { input, target, levels, isInPlace } = unfilled;
    const given = presentValue(setter, input[setter.inputKey]);
    const value = this.value(plan, given, levels - 1);
    // The setter is not called again if a pipe has already called it with this value.
    const isSet = isInPlace && value === given && setter.inputKey === setter.key;
    if (value !== undefined && !isSet) this.lateWork.push(() => callSetter(setter, target, value));
  }
}

/** Gives a collection the members of another that was bound from the same input. */
function refill(target: object, source: unknown): void {
  if (target instanceof Set) {
    target.clear();
    for (const member of source as Set<unknown>) target.add(member);
  } else if (target instanceof Map) {
    // A converted key, such as a Date, is another object in each of the two.
    target.clear();
    for (const [key, member] of source as Map<unknown, unknown>) target.set(key, member);
  } else Object.assign(target, source);
}

function noWork(): void {}

/**
 * Calls a setter, unless the value has the wrong type. The setter must not throw on bad input before validation has
 * seen it.
 */
export function callSetter({ key, fits }: SetterBinding, target: Fields, value: unknown): void {
  if (value !== null && (isUnconvertible(value) || !fits(value))) {
    // The bad value is stored as an own property, where validation finds it and refuses the object.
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
