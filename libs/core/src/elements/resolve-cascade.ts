import type { ValidParams } from '../constraints/structure/valid.js';
import { classOfKind } from '../declarations/declared-type.js';
import { canonicalGroup, type Group, groupName, isSimpleGroup, type SimpleGroup } from '../groups/group.js';
import { groupsProblem } from '../groups/sequence-problem.js';
import { type Class, isClass } from '../shared/class.js';
import { isCollectionPrototype } from '../shared/containers.js';
import { isObject } from '../shared/value-types.js';
import type { DeclaredParams } from './declared-uses.js';
import type { CascadeNode, Discriminator, Overlay, Use } from './element.js';
import { isUnconditional, targetsOf } from './element-queries.js';
import { inherits } from '../declarations/lineage.js';
import type { Complain } from './uses.js';

export type Conversions = ReadonlyMap<SimpleGroup, Group>;

export const noConversions: Conversions = new Map();

const builtInTypes: readonly unknown[] = [
  ...[Object, String, Number, Boolean, BigInt, Symbol, Function],
  ...[Date, Array, Set, Map, Promise],
];

/** The emitted type, if it is a class that can have rules. */
export function userClassOf(emitted: unknown): Class | undefined {
  return isClass(emitted) && !builtInTypes.includes(emitted) ? emitted : undefined;
}

export function resolveConversions(uses: readonly Use[], complain: Complain): Conversions {
  const conversions = new Map<SimpleGroup, Group>();
  for (const { params } of uses) {
    const { from, to } = params as { from: Group; to: Group };
    const malformed = groupsProblem('', [from, to]);
    if (malformed) complain(`@ConvertGroup: ${malformed.problem}`, malformed.remedy);
    else if (!isSimpleGroup(from)) complain('@ConvertGroup converts from a sequence', 'Convert each of its steps');
    else if ((conversions.get(canonicalGroup(from)) ?? to) !== to) {
      complain(`@ConvertGroup converts ${groupName(from)} twice`, 'Keep one conversion');
    } else conversions.set(canonicalGroup(from), to);
  }
  return conversions;
}

/** A cascade that applies path rules and leaves the class's own constraints out. */
export function rulesCascade(type: Class | undefined, overlay: Overlay | undefined, use?: Use): CascadeNode {
  return {
    kind: 'cascade',
    use,
    type,
    classRules: false,
    overlay,
    partial: false,
    // A cascade with its own `use` keeps unknown keys. It stands beside other rules, and names only some of the
    // properties.
    unknownProperties: use ? 'keep' : undefined,
    discriminator: undefined,
    conversions: noConversions,
  };
}

export function resolveValid(use: Use, emitted: unknown, conversions: Conversions, complain: Complain): CascadeNode {
  const { type: named, partial = false, unknownProperties, discriminator } = use.params as ValidParams;
  if (![undefined, 'keep', 'reject', 'strip'].includes(unknownProperties)) {
    complain(`@Valid has unknownProperties: ${String(unknownProperties)}`, "Use 'keep', 'reject' or 'strip'");
  }
  const { declaredType, ifConstrained } = use.params as DeclaredParams;
  if (!named && !discriminator && !declaredType && !ifConstrained && !userClassOf(emitted)) {
    complain(
      '@Valid() cannot see a class here: TypeScript erases interfaces, unions, `import type`, and what arrays and promises hold',
      'Name it, as in @Valid(() => Item), and compile with emitDecoratorMetadata',
    );
  }
  return {
    kind: 'cascade',
    use,
    type: named ? namedClass(named, complain) : ifConstrained ? undefined : userClassOf(emitted),
    classRules: true,
    overlay: undefined,
    partial,
    unknownProperties,
    structure: declaredType?.kind === 'structure' ? declaredType : undefined,
    discriminator:
      declaredType?.kind === 'tagged'
        ? { property: declaredType.tag, types: declaredType.variants }
        : discriminator && resolveDiscriminator(discriminator, complain),
    conversions,
  };
}

/** Whether `@Valid` is on an iterable class and names another, as in `@Valid(() => Tag) tags: Shelf<Tag>`. */
export function namesMembers(use: Use, emitted: unknown): boolean {
  const holder = userClassOf(emitted);
  if (!holder || !isCollectionPrototype(holder.prototype as object)) return false;
  const targets = targetsOf(resolveValid(use, emitted, noConversions, () => undefined)).map(classOfKind);
  return targets.every((target) => target && !inherits(target, holder) && !inherits(holder, target));
}

/**
 * Merges a `@Valid` with those that it repeats, so that the value is not visited twice. A subclass or a mapping may
 * declare a cascade again, perhaps with a narrower class. The later one keeps the options that it does not restate, and
 * for the earlier one this returns undefined.
 */
export function mergedValid(use: Use, valids: readonly Use[], emitted: unknown): Use | undefined {
  if (valids.length === 1) return use;
  const cascadeOf = (valid: Use): CascadeNode => resolveValid(valid, emitted, noConversions, () => undefined);
  const replaces = (later: Use, earlier: Use): boolean => {
    const [first, second] = [cascadeOf(earlier), cascadeOf(later)];
    // A conditional `@Valid` replaces nothing, and a conditional `unknownProperties` cannot be taken over.
    if (!isUnconditional(later) || (first.unknownProperties && !isUnconditional(earlier))) return false;
    if (first.type) return second.type !== undefined && inherits(second.type, first.type);
    if (later.params.declaredType) return earlier.params.declaredType !== undefined;
    return !first.discriminator || second.type !== undefined || second.discriminator !== undefined;
  };
  const at = valids.indexOf(use);
  if (valids.slice(at + 1).some((later) => replaces(later, use))) return undefined;

  const { type } = cascadeOf(use);
  const replaced = valids.slice(0, at).filter((earlier) => isUnconditional(earlier) && replaces(use, earlier));
  return replaced.reduceRight((merged, earlier) => {
    // `partial` is left out: it would loosen what the later one demands.
    const { unknownProperties, discriminator } = earlier.params as ValidParams;
    const variants = [...(cascadeOf(earlier).discriminator?.types.values() ?? [])].map(classOfKind);
    const fits = !type || variants.every((variant) => variant && inherits(variant, type));
    return {
      ...merged,
      message: merged.message ?? earlier.message,
      payload: merged.payload ?? earlier.payload,
      status: merged.status ?? earlier.status,
      params: {
        ...(unknownProperties && { unknownProperties }),
        ...(discriminator && fits && { discriminator }),
        ...merged.params,
      },
    };
  }, use);
}

function namedClass(named: () => Class, complain: Complain): Class | undefined {
  // A class passed in place of the arrow function cannot be called.
  const type: unknown = /^class\b/.test(String(named)) ? undefined : named();
  if (type !== Object && !userClassOf(type)) {
    complain(
      'the argument of @Valid is not a function that returns a class',
      'Write @Valid(() => Item), and check for an import cycle',
    );
  }
  return userClassOf(type);
}

function resolveDiscriminator(given: NonNullable<ValidParams['discriminator']>, complain: Complain): Discriminator {
  const entries = isObject(given.types) ? Object.entries(given.types) : [];
  const types = new Map(entries.filter(([, type]) => userClassOf(type)));
  if (typeof given.property !== 'string' || entries.length === 0 || types.size < entries.length) {
    complain(
      'the discriminator needs a property and a class for each tag',
      "Write { property: 'kind', types: { card: CardPayment } }, and check for an import cycle",
    );
  }
  return { property: given.property, types };
}
