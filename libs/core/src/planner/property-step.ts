import type { ClassModel, PropertyModel } from '../elements/element.js';
import { cascades } from '../elements/element-queries.js';
import { type Class, isRootPrototype, memberDescriptor, passesForInstance } from '../shared/class.js';
import type { TraversableResolver } from '../plan/traversal.js';
import { elementBlock } from './element-block.js';
import { always, type Block, blockOf, isEmpty, type PropertyStep, type Step, unlessNull } from '../plan/plan.js';
import type { PlanScope } from './scope.js';

/** The step for one property, or undefined where the scope selects nothing of it. */
export function propertyStep(
  { type, prepare }: ClassModel,
  property: PropertyModel,
  scope: PlanScope,
): Step | undefined {
  const { key } = property;
  const isBound = scope.source ?? scope.isInLogicOfInput;
  const element = prepare && isBound ? { ...property.element, mayBeUnconvertible: true } : property.element;
  // A getter's value is not treated as input, even if its object is input.
  const block = elementBlock(
    element,
    property.getter ? { ...scope, source: undefined, isInLogicOfInput: false } : scope,
  );
  if (isEmpty(block)) return undefined;
  const step: PropertyStep = {
    ...unlessNull,
    kind: 'property',
    label: (scope.source && element.inputKey) ?? key,
    read: readerOf(type, property),
    skipsUndefined: property.optional || scope.partial !== false,
    block: unlessExempt(property, block),
  };
  const resolver = scope.planning.traversableResolver;
  if (!resolver) return step;
  const shallow =
    scope.cascades && cascades(element) ? elementBlock(element, { ...scope, cascades: false }) : undefined;
  return guarded(resolver.keyOf ? redirected(step, key, resolver) : step, key, shallow, resolver, type);
}

function unlessExempt({ exemptClasses }: PropertyModel, block: Block): Block {
  if (!exemptClasses?.length) return block;
  const choose = (value: unknown): Block | undefined =>
    exemptClasses.some((type) => passesForInstance(value, type)) ? undefined : block;
  return blockOf({ ...always, kind: 'choose', choose });
}

function redirected(step: PropertyStep, key: string, resolver: TraversableResolver): PropertyStep {
  const { read } = step;
  return {
    ...step,
    read(owner) {
      const source = resolver.keyOf?.(owner, key) ?? read;
      return typeof source === 'function' ? source(owner) : Reflect.get(owner, source);
    },
  };
}

function guarded(
  step: PropertyStep,
  key: string,
  shallow: Block | undefined,
  resolver: TraversableResolver,
  type: Class | undefined,
): Step {
  const { block: full } = step;
  const chooseDepth: Step = {
    kind: 'choose',
    onNull: true,
    when: undefined,
    choose: (value, owner, path) =>
      value === undefined || value === null || resolver.isCascadable(owner as object, key, { type, path: path() })
        ? full
        : shallow,
  };
  const reachable = blockOf(shallow ? { ...step, block: blockOf(chooseDepth) } : step);
  return {
    ...unlessNull,
    kind: 'choose',
    choose(object, _owner, path) {
      const base = path();
      return resolver.isReachable(object as object, key, { type, path: base ? `${base}.${key}` : key })
        ? reachable
        : undefined;
    },
  };
}

function readerOf(type: Class | undefined, { key, getter }: PropertyModel): PropertyStep['read'] {
  if (type && getter) {
    return (owner) => (owner instanceof type ? Reflect.get(owner, key) : getter.call(instanceView(type, owner)));
  }
  return key in Object.prototype ? (owner) => readPastObjectPrototype(owner, key) : key;
}

/**
 * A copy of a plain object with the class's prototype, so that a getter can use the class's other getters and methods.
 */
function instanceView(type: Class, plain: object): object {
  const view = Object.create(type.prototype as object) as Record<string, unknown>;
  for (const [key, value] of Object.entries(plain)) {
    const member = memberDescriptor(type, key);
    const isInputsToSet = member ? member.set !== undefined : key !== '__proto__';
    if (isInputsToSet) Object.defineProperty(view, key, { value, enumerable: true, writable: true });
  }
  return view;
}

/** A property named like `toString` or `constructor` is absent unless the object really has it. */
function readPastObjectPrototype(owner: object, key: string): unknown {
  if (Object.hasOwn(owner, key)) return Reflect.get(owner, key);
  for (
    let link = Object.getPrototypeOf(owner) as object;
    !isRootPrototype(link);
    link = Object.getPrototypeOf(link) as object
  ) {
    if (Object.getOwnPropertyDescriptor(link, key)?.get) return Reflect.get(owner, key);
  }
  return undefined;
}
