import { classOfKind, type ObjectKind } from '../declarations/declared-type.js';
import type { CascadeNode, ClassModel, UnknownProperties, Use } from '../elements/element.js';
import { targetsOf } from '../elements/element-queries.js';
import { type GroupSet, isIn } from '../groups/selection.js';
import type { Class } from '../shared/class.js';
import { toList, unique } from '../shared/collections.js';
import type { Catalog } from './catalog.js';

// What a cascade means. Validation, binding and schemas all take it from here.

/** What an object takes from the cascades that lead to it. */
export interface CascadeSettings {
  readonly partial: boolean | 'deep';
  readonly unknownProperties: UnknownProperties;
  /** A cascade chose `unknownProperties`, and not the validator's option. */
  readonly isStated?: boolean;
}

/** One kind of object that a cascade leads to. */
export interface CascadeTarget {
  readonly kind: ObjectKind | undefined;
  /** Undefined where no class is declared. */
  readonly type: Class | undefined;
  /** The tags that choose it, where the cascade has variants. */
  readonly tags: readonly string[];
  /** Its rules, or those of a subclass that is met in its place. */
  readonly model: (subclass?: Class) => ClassModel;
  readonly isRecursive: (subclass?: Class) => boolean;
}

export interface Cascade {
  readonly settings: CascadeSettings;
  /** The property whose value chooses among the targets. Without one there is a single target. */
  readonly tagProperty: string | undefined;
  readonly targets: readonly [CascadeTarget, ...CascadeTarget[]];
  /** In declaration order. */
  readonly byTag: ReadonlyMap<string, CascadeTarget>;
}

/** Where a cascade leads from an owner that has the `outer` settings. */
export function followCascade(catalog: Catalog, node: CascadeNode, outer: CascadeSettings): Cascade {
  const tagged = [...(node.discriminator?.types ?? [])];
  const targetOf = (kind: ObjectKind | undefined): CascadeTarget => {
    const type = classOfKind(kind);
    // A subclass's rules are used only in place of a class. An interface or object type applies whatever class the
    // value has.
    const kindAt = (met: Class | undefined): ObjectKind | undefined =>
      met && met !== type && (type || !kind) ? met : kind;
    return {
      kind,
      type,
      tags: tagged.flatMap(([tag, variant]) => (variant === kind ? [tag] : [])),
      model: (subclass) => catalog.modelAt(node, kindAt(subclass)),
      isRecursive: (subclass) => toList(kindAt(subclass)).some((met) => catalog.isRecursive(met)),
    };
  };
  const [first = targetOf(undefined), ...others] = unique(targetsOf(node)).map(targetOf);
  const targets = [first, ...others] as const;
  return {
    settings: {
      partial: outer.partial === 'deep' ? 'deep' : node.partial,
      unknownProperties: node.unknownProperties ?? outer.unknownProperties,
      isStated: node.unknownProperties !== undefined || outer.isStated,
    },
    tagProperty: node.discriminator?.property,
    targets,
    byTag: new Map(tagged.map(([tag, kind]) => [tag, targets.find((target) => target.kind === kind) ?? first])),
  };
}

/** A tag is compared as text, so `'1'` is also matched by the number and `'true'` by the boolean. */
export function targetOfTag({ byTag }: Cascade, tag: unknown): CascadeTarget | undefined {
  const isScalar = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
  return isScalar ? byTag.get(String(tag)) : undefined;
}

/** The key under which a client sends the tag. */
export function tagInputKeyOf({ tagProperty = '', targets }: Cascade): string {
  const keys = targets.map((target) => target.model().properties.get(tagProperty)?.element.inputKey);
  return keys.find((key) => key !== undefined) ?? tagProperty;
}

/** All the values for which `targetOfTag` gives the target. */
export function tagValuesOf({ tags }: CascadeTarget): (string | number | boolean)[] {
  return tags.flatMap((tag) => [tag, ...[Number(tag), true, false].filter((value) => String(value) === tag)]);
}

interface Guarded {
  readonly use: Use | undefined;
}

/** Whether a cascade names groups. Unlike a constraint, a cascade that names none is followed in all groups. */
export function isLimitedToGroups({ use }: Guarded): boolean {
  return use !== undefined && use.groups.length > 0;
}

export function isFollowedIn(node: Guarded, groups: GroupSet): boolean {
  return !isLimitedToGroups(node) || isIn(node.use as Use, groups);
}

/** The cascade is followed only if this holds for the owner, which is bound by then. */
export function conditionOf({ use }: Guarded): Use['when'] {
  return use?.when;
}
