import { type Class, classChain, isClass, nameOf } from '../shared/class.js';
import { sharedKey, sharedState } from '../shared/global-state.js';
import { isObject } from '../shared/value-types.js';

/** A name, or a class that inherits its parent group. */
export type SimpleGroup = string | Class;

/** Groups that run one after the other, made by {@link groupSequence}. */
export interface GroupSequence {
  /** The groups, in the order in which they run. */
  readonly steps: readonly Group[];
}

/** A string, a class or a sequence. Asking for a class runs the constraints of its ancestors too. */
export type Group = SimpleGroup | GroupSequence;

/**
 * The group of every constraint that names none.
 * @example `class Create extends Default {} // asking for Create runs the ungrouped constraints too`
 */
export const Default: new () => object = sharedState('Default', () => class Default {});

/** For rule sources: a constraint in `everyGroup` runs whatever is asked for, and one in `noGroup` never does. */
export const everyGroup: Class = sharedState('everyGroup', () => class EveryGroup {});
export const noGroup: Class = sharedState('noGroup', () => class NoGroup {});

const sequenceBrand = sharedKey('groupSequence');

/**
 * A group whose steps run in order: each covers the whole graph, and a failure cancels the later ones. Sequences nest,
 * and may not repeat a group. Groups that are asked for together with a sequence run after it, whether or not it
 * failed.
 * @example `validator.validate(order, { groups: [groupSequence(Default, Costly)] })`
 */
export function groupSequence(...steps: Group[]): GroupSequence {
  return Object.freeze({ [sequenceBrand]: true, steps: Object.freeze(steps) });
}

export function isSequence(value: unknown): value is GroupSequence {
  return isObject(value) && sequenceBrand in value;
}

export function isSimpleGroup(value: unknown): value is SimpleGroup {
  return typeof value === 'string' || isClass(value);
}

/** Turns `'Default'` into the class `Default`. A mapping file can only write the string. */
export function canonicalGroup(group: SimpleGroup): SimpleGroup {
  return group === 'Default' ? Default : group;
}

/** `group` and the groups it inherits. */
export function withAncestors(group: SimpleGroup): SimpleGroup[] {
  if (typeof group === 'string') return [canonicalGroup(group)];
  return classChain(group);
}

/** The steps of `groups` in order, with nested sequences spelled out. */
export function flatten(groups: readonly Group[]): SimpleGroup[] {
  return groups.flatMap((group) => (isSequence(group) ? flatten(group.steps) : [canonicalGroup(group)]));
}

export function groupName(group: Group): string {
  if (isSequence(group)) return `groupSequence(${group.steps.map(groupName).join(', ')})`;
  return typeof group === 'string' ? group : nameOf(group);
}
