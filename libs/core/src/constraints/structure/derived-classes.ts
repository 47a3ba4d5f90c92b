import { addSubclass, declarationsOf, type Derivation } from '../../declarations/declarations.js';
import { deriveGraphqlFields, type GraphqlTypeDecorator } from '../../declarations/graphql/derived-fields.js';
import { levelsOf } from '../../declarations/lineage.js';
import { type Class, nameOf, prototypeChain } from '../../shared/class.js';
import { getOrCreate } from '../../shared/collections.js';

/** A class to extend or instantiate. */
export type DerivedClass<T> = new () => T;

type Combined<Classes extends readonly Class[]> = Classes extends readonly [
  Class<infer First>,
  ...infer Rest extends readonly Class[],
]
  ? First & Combined<Rest>
  : unknown;

/**
 * A base class with the members and constraints of several. A constraint inherited twice runs once.
 * @example `class Unsubscribe extends Mixin(UserId, TopicId) {}`
 */
export function Mixin<Classes extends readonly Class[]>(...sources: Classes): DerivedClass<Combined<Classes>> {
  const mixed = derive<Combined<Classes>>(
    `Mixin(${sources.map(nameOf).join(', ')})`,
    sources.map((source) => ({ source })),
  );
  for (const prototype of sources.flatMap(prototypeChain)) addSubclass(prototype, mixed as Class);
  return mixed;
}

/**
 * The class with every property optional and without its default values. GraphQL's fields become nullable. `graphqlType`,
 * such as `InputType`, makes it another kind of GraphQL type than its source.
 * @example `class UpdateUser extends PartialOf(CreateUser) {}`
 */
export function PartialOf<T extends object>(
  source: Class<T>,
  graphqlType?: GraphqlTypeDecorator,
): DerivedClass<Partial<T>> {
  return derive(`Partial${nameOf(source)}`, [{ source, partial: true }], graphqlType);
}

/**
 * The class with only the given properties. `graphqlType` is as for `PartialOf`.
 * @example `class Rename extends PickOf(CreateUser, ['name']) {}`
 */
export function PickOf<T extends object, const Key extends keyof T & string>(
  source: Class<T>,
  keys: readonly Key[],
  graphqlType?: GraphqlTypeDecorator,
): DerivedClass<Pick<T, Key>> {
  const picked = new Set<string>(keys);
  return derive(`Pick${nameOf(source)}`, [{ source, keeps: (key) => picked.has(key) }], graphqlType);
}

/**
 * The class without the given properties. `graphqlType` is as for `PartialOf`.
 * @example `class NewUser extends OmitOf(User, ['id']) {}`
 */
export function OmitOf<T extends object, const Key extends keyof T & string>(
  source: Class<T>,
  keys: readonly Key[],
  graphqlType?: GraphqlTypeDecorator,
): DerivedClass<Omit<T, Key>> {
  const omitted = new Set<string>(keys);
  return derive(`Omit${nameOf(source)}`, [{ source, keeps: (key) => !omitted.has(key) }], graphqlType);
}

function derive<T>(
  name: string,
  derivations: readonly Derivation[],
  graphqlType?: GraphqlTypeDecorator,
): DerivedClass<T> {
  class Derived {
    constructor() {
      for (const derivation of derivations) copyDefaults(derivation, this);
    }
  }
  Object.defineProperty(Derived, 'name', { value: name });
  const copied = new Map<object, Set<string | symbol>>();
  for (const derivation of derivations) copyMembers(derivation, Derived.prototype, copied);
  declarationsOf(Derived.prototype).derivations.push(...derivations);
  deriveGraphqlFields(Derived, derivations, graphqlType);
  return Derived as DerivedClass<T>;
}

function copyDefaults({ source, keeps, partial }: Derivation, target: object): void {
  if (partial) return;
  for (const [key, value] of Object.entries(Reflect.construct(source, []) as object)) {
    if (value !== undefined && (keeps?.(key) ?? true)) Reflect.set(target, key, value);
  }
}

/**
 * Copies methods and accessors. Methods are always copied, since the constraints of the kept members may call them. A
 * shared ancestor's member is copied once, so that it does not replace an earlier source's override.
 */
function copyMembers({ source, keeps }: Derivation, target: object, copied: Map<object, Set<string | symbol>>): void {
  for (const { prototype, keeps: levelKeeps } of levelsOf(source)) {
    const done = getOrCreate(copied, prototype, () => new Set());
    for (const key of Reflect.ownKeys(prototype)) {
      const descriptor = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
      const isKept = 'value' in descriptor || typeof key === 'symbol' || (levelKeeps(key) && (keeps?.(key) ?? true));
      if (key === 'constructor' || !isKept || done.has(key)) continue;
      done.add(key);
      Object.defineProperty(target, key, { ...descriptor, configurable: true });
    }
  }
}
