import { Default } from '../../../core/src/index.js';
import { type Class, everyGroup, noGroup, prototypeChain, type SimpleGroup } from '../../../core/src/internal.js';
import type { AdapterOptions } from './adapter-options.js';
import { type Decoration, decorationsOn } from './validator-metadata.js';

/** A decorator as it applies to one class. */
export interface DecoratorRule {
  readonly decoration: Decoration;
  readonly groups: readonly SimpleGroup[];
  readonly pipe: AdapterOptions['pipe'];
  /** The subclass's decorators that replace this inherited one in some of its groups. */
  readonly replacements: readonly DecoratorRule[];
}

/** The rules of each property, inherited ones first and then from the top to the bottom. */
export function rulesByProperty(type: Class, options: AdapterOptions): Map<string, DecoratorRule[]> {
  const ruleOf = (decoration: Decoration): DecoratorRule => ({
    decoration,
    groups: groupsOf(decoration, options),
    pipe: options.pipe,
    replacements: [],
  });
  const own = decorationsOn(type.prototype as object).map(ruleOf);
  const properties = new Map<string, DecoratorRule[]>();
  for (const prototype of prototypeChain(type)) {
    const level = prototype === type.prototype ? own : decorationsOn(prototype).map(ruleOf);
    for (const key of new Set(level.map(({ decoration }) => decoration.propertyName))) {
      const rules = level.filter(({ decoration }) => decoration.propertyName === key).reverse();
      const kept = level === own ? rules : rules.flatMap((rule) => unlessReplaced(rule, own));
      properties.set(key, [...(properties.get(key) ?? []), ...kept]);
    }
  }
  return properties;
}

/** Whether `rule` runs in every group that `other` runs in. */
export function covers(rule: DecoratorRule, other: DecoratorRule): boolean {
  return rule.groups.includes(everyGroup) || other.groups.every((group) => rule.groups.includes(group));
}

export function runsInGroups(rule: DecoratorRule, groups: readonly SimpleGroup[]): boolean {
  const isAsked = rule.groups.some((group) => group === everyGroup || groups.includes(group));
  return isAsked && !rule.replacements.some((replacement) => runsInGroups(replacement, groups));
}

/** If no group is asked for, class-validator runs the grouped decorators too. So they also belong to `Default`. */
function groupsOf({ groups = [], always }: Decoration, options: AdapterOptions): SimpleGroup[] {
  if (always ?? (groups.length === 0 && options.always)) return [everyGroup];
  const asked = options.pipe?.groups ?? [];
  // The pipe's groups stand in for `Default`.
  if (asked.length > 0) return [groups.some((group) => asked.includes(group)) ? Default : noGroup, ...groups];
  return groups.length > 0 && options.strictGroups ? [...groups] : [Default, ...groups];
}

/** In class-validator a property's own decorators replace the inherited ones of the same kind. */
function unlessReplaced(inherited: DecoratorRule, own: readonly DecoratorRule[]): DecoratorRule[] {
  const { propertyName, type } = inherited.decoration;
  const replacements = own.filter(
    ({ decoration }) => decoration.propertyName === propertyName && decoration.type === type,
  );
  return replacements.some((replacement) => covers(replacement, inherited)) ? [] : [{ ...inherited, replacements }];
}
