import { matcherOf } from '../../declarations/template.js';
import type { Element } from '../../elements/element.js';
import { acceptedTypesOf, declaredTypeOf } from '../../elements/element-queries.js';
import { markProvisional } from '../../model/provenance.js';
import { getOrCreate, unique } from '../../shared/collections.js';
import { identityOf } from '../../shared/identity.js';
import { isObject, isPlainObject, valueTypes } from '../../shared/value-types.js';
import { shapeOf } from '../class-shape.js';
import type {
  CleaningBinding,
  CollectionBinding,
  DescribedBinding,
  FieldBinding,
  ObjectBinding,
  ValueBinding,
} from '../plan.js';
import { copyData } from '../copy-data.js';
import { isIndexKey } from '../text.js';
import { nodesOf } from './target-type.js';

/**
 * Binds a value that has to satisfy only one of several alternatives. Only validation can tell which, so the binding
 * suits all that could take the value: it keeps each key that one of them names, and converts where they agree. Under
 * `'strip'`, validation then removes the keys of the alternatives that failed.
 */
export class Alternatives {
  private readonly merged = new Map<string, ValueBinding | undefined>();
  private readonly parts = new Map<ValueBinding | undefined, readonly (ValueBinding | undefined)[]>();

  bindingOf(alternatives: readonly DescribedBinding[]): ValueBinding | undefined {
    const [first, ...others] = unique(alternatives.map(({ value }) => value));
    if (others.length === 0) return first;
    return {
      kind: 'choice',
      takes: (input) => alternatives.some((alternative) => mayTake(alternative, input)),
      choose: (input) => {
        const takers = alternatives.filter((alternative) => mayTake(alternative, input));
        const plans = unique(takers.map((taker) => chosenBinding(taker.value ?? this.recordOf(taker), input)));
        // Text becomes a list of one member only if no other alternative takes it.
        const single = isObject(input) ? [] : plans.filter((plan) => plan?.kind !== 'collection');
        return this.merge(single.length > 0 ? single : plans);
      },
    };
  }

  /**
   * A plan for a record that has nothing to convert. It would need none alone, but beside an object it decides which
   * keys stay.
   */
  private recordOf({ element }: DescribedBinding): ValueBinding | undefined {
    if (element?.declared?.type.kind !== 'record') return undefined;
    return getOrCreate(this.merged, identityOf(element).toString(), () => ({
      kind: 'collection',
      into: 'either',
      fromText: false,
      takesInstances: false,
      member: undefined,
      memberElement: nodesOf(element, 'container').find(({ over }) => over === 'values')?.member,
      convertKey: undefined,
    }));
  }

  /**
   * Merges plans. An earlier merge is first replaced by its parts, since merges of merges would grow with each level of
   * a recursive value.
   */
  private merge(given: readonly (ValueBinding | undefined)[]): ValueBinding | undefined {
    if (given.length < 2) return given[0];
    const plans = unique(given.flatMap((plan) => this.parts.get(plan) ?? [plan]));
    return getOrCreate(this.merged, plans.map(identityOf).join(), () => {
      const merged = this.container(plans);
      if (merged) this.parts.set(merged, plans);
      return merged ?? this.scalar(plans);
    });
  }

  private container(plans: readonly (ValueBinding | undefined)[]): ValueBinding | undefined {
    if (plans.every((plan) => plan?.kind === 'collection')) return this.collection(plans as CollectionBinding[]);
    return plans.every((plan) => plan?.kind === 'object' || isRecord(plan))
      ? this.object(plans.map(keysOf))
      : undefined;
  }

  private scalar(plans: readonly (ValueBinding | undefined)[]): ValueBinding | undefined {
    if (!agreed(plans.map((plan) => plan && 'convert' in plan && plan.convert))) {
      return plans.some((plan) => plan && !('convert' in plan)) ? unconverted : undefined;
    }
    if (plans[0]?.kind !== 'cleaning') return plans[0];
    const next = this.bindingOf((plans as CleaningBinding[]).map((plan) => ({ element: undefined, value: plan.next })));
    return { ...plans[0], next };
  }

  private collection(plans: readonly CollectionBinding[]): CollectionBinding {
    const member = this.bindingOf(
      plans.map(({ memberElement, member }) => ({ element: memberElement, value: member })),
    );
    const length = Math.max(...plans.map((plan) => plan.positions?.length ?? 0));
    const positions = Array.from({ length }, (_, index) => ({
      element: undefined,
      value: this.bindingOf(
        plans.map((plan) => plan.positions?.[index] ?? { element: plan.memberElement, value: plan.member }),
      ),
    }));
    return {
      ...(plans[0] as CollectionBinding),
      into: agreed(plans.map(({ into }) => into)) ?? 'either',
      member,
      holdsItself: plans.some((plan) => plan.holdsItself),
      positions: length > 0 ? positions : undefined,
      convertKey: agreed(plans.map(({ convertKey }) => convertKey)),
    };
  }

  private object(plans: readonly Keys[]): ObjectBinding {
    const type = agreed(plans.map((plan) => plan.type));
    const { create, accessTo } = shapeOf(type);
    const places = plans.flatMap((plan) => [...plan.fields, ...(type ? [] : plan.setters)]);
    const keys = unique(places.map(({ key }) => key));
    const settings = plans.map(({ unknownProperties, otherKeys }) => (otherKeys ? 'keep' : unknownProperties));
    const otherKeys = plans.flatMap((plan) => plan.otherKeys ?? []);
    const unknownProperties = (['keep', 'strip'] as const).find((setting) => settings.includes(setting)) ?? 'reject';
    const inputKeys = places.map(({ inputKey }) => inputKey);
    const ways = new Map(places.map((place) => [JSON.stringify([place.key, place.inputKey]), place]));
    const fields = [...ways.values()].map(({ key, inputKey }): FieldBinding => {
      const same = places.filter((place) => place.key === key && place.inputKey === inputKey);
      const named = same.filter(({ element }) => element);
      return {
        key,
        inputKey,
        element: named[0]?.element,
        value: this.bindingOf([...named, ...otherKeys]),
        conditional: undefined,
        emptyTextIsAbsent: same.every((place) => place.emptyTextIsAbsent),
        whenAbsent: same.length === plans.length ? agreed(same.map((place) => place.whenAbsent)) : undefined,
        takesInput: named.length > 0 || unknownProperties !== 'strip',
        isInitialized: type !== undefined && same.some((place) => 'isInitialized' in place && place.isInitialized),
        keepsDefault: same.every((place) => 'keepsDefault' in place && place.keepsDefault),
      };
    });
    const setters = type ? plans.flatMap((plan) => plan.setters) : [];
    return {
      kind: 'object',
      type,
      create: () => markProvisional(create()),
      dataPrototype: undefined,
      prepare: type && plans[0]?.prepare,
      displacedKeys: keys.filter((key) => !inputKeys.includes(key)),
      forInstanceOf: (met) => plans.map((plan) => plan.forInstanceOf?.(met)).find(Boolean),
      fields,
      setters: setters.filter(({ key }, index) => setters.findIndex((other) => other.key === key) === index),
      unknownProperties,
      dropsOneofKeys: unknownProperties === 'reject' && plans.some((plan) => plan.dropsOneofKeys),
      keepsUnknown:
        unknownProperties === 'strip'
          ? undefined
          : (key) => !keys.includes(key) && !inputKeys.includes(key) && accessTo(key) === 'data',
      otherKeys: otherKeys.length > 0 ? { element: undefined, value: this.bindingOf(otherKeys) } : undefined,
      startsCycle: true,
    };
  }
}

/** A copy, since the keys of the alternatives that fail may be removed later, and the input itself must not change. */
const unconverted: ValueBinding = { kind: 'scalar', convert: (input) => copyData(input, markProvisional) };

/** What an object and a record have in common. */
type Keys = Pick<ObjectBinding, 'fields' | 'setters' | 'unknownProperties'> & Partial<ObjectBinding>;

function isRecord(plan: ValueBinding | undefined): plan is CollectionBinding {
  return plan?.kind === 'collection' && plan.into === 'either';
}

function keysOf(plan: ObjectBinding | CollectionBinding): Keys {
  if (plan.kind === 'object') return plan;
  const otherKeys = { element: plan.memberElement, value: plan.member };
  return { fields: [], setters: [], unknownProperties: 'keep', otherKeys };
}

function agreed<T>(values: readonly T[]): T | undefined {
  return unique(values).length === 1 ? values[0] : undefined;
}

export function chosenBinding(plan: ValueBinding | undefined, input: unknown): ValueBinding | undefined {
  return plan?.kind === 'choice' ? chosenBinding(plan.choose(input), input) : plan;
}

/** False only where validation refuses the input for its kind or its tag. */
export function mayTake({ element, value }: DescribedBinding, input: unknown): boolean {
  const isPlain = isPlainObject(input);
  switch (value?.kind) {
    case 'choice':
      return value.takes(input);
    case 'cleaning':
      return !isObject(input) || mayTake({ element, value: value.next }, input);
    case 'object':
      return isPlain || (isObject(input) && value.type !== undefined && input instanceof value.type);
    case 'scalar':
      if (element?.declared) return mayAccept(element, value.convert(input));
      return !Array.isArray(input) && (!isPlain || value.convert(input) !== input);
    case 'collection':
      if (isPlain) return value.into === 'map' || value.into === 'either' || isListOfText(value, input);
      return Array.isArray(input) || value.fromText;
    case undefined:
      return !element || mayAccept(element, input);
  }
}

function mayAccept(element: Element, input: unknown): boolean {
  const type = element.declared?.type;
  if (type?.kind === 'literals') return type.values.includes(input as string);
  if (type?.kind === 'string' && type.template) return matcherOf(type.template).matches(input);
  // What `?: never` forbids says nothing about how another alternative binds that key.
  if (type?.kind === 'never') return false;
  const declared = declaredTypeOf(element);
  const types = declared ? [declared] : acceptedTypesOf(element);
  if (types && !types.some((accepted) => valueTypes[accepted].test(input))) return false;
  return nodesOf(element, 'logic').every(
    ({ mode, branches }) => mode !== 'any' || branches.some((branch) => mayAccept(branch, input)),
  );
}

function isListOfText({ fromText }: CollectionBinding, input: object): boolean {
  return fromText && Object.keys(input).some(isIndexKey);
}
