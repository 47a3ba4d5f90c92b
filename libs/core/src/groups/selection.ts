import { identityOf } from '../shared/identity.js';
import {
  canonicalGroup,
  Default,
  everyGroup,
  flatten,
  type Group,
  isSequence,
  type SimpleGroup,
  withAncestors,
} from './group.js';

export type GroupSet = ReadonlySet<SimpleGroup>;

/** Which constraints one pass runs: those in an `active` group, unless a `done` group has run them already. */
export interface Selection {
  readonly active: GroupSet;
  readonly done: GroupSet;
}

/** What was asked for, before it is split into passes. */
export interface GroupRequest extends Selection {
  readonly sequences: readonly (readonly SimpleGroup[])[];
  /** These groups do not run, not even as the ancestor of a group or as a step of a sequence. */
  readonly leftOut?: GroupSet;
}

export const noGroups: GroupSet = new Set();

export function expand(groups: readonly SimpleGroup[]): GroupSet {
  return new Set(groups.flatMap(withAncestors));
}

export function union(first: GroupSet, second: GroupSet): GroupSet {
  return new Set([...first, ...second]);
}

export function requestOf(groups: readonly Group[] | undefined): GroupRequest {
  const asked = groups?.length ? groups : [Default];
  return {
    active: expand(asked.filter((group) => !isSequence(group)) as SimpleGroup[]),
    done: noGroups,
    sequences: asked.filter(isSequence).map((sequence) => flatten([sequence])),
  };
}

/**
 * Under `reportOnly: [groups]` a call is checked twice: for the enforced groups, and for the `reported` ones. This
 * names one of the two checks. Equal parts are the same object, so that they can be cache keys.
 */
export interface ReportOnlyPart {
  readonly reported: readonly SimpleGroup[];
  readonly checks: 'enforced' | 'reported';
}

/** Like `requestOf`, for one `ReportOnlyPart`. The reported groups run whether or not the call asks for them. */
export function requestOfPart(groups: readonly Group[] | undefined, part: ReportOnlyPart | undefined): GroupRequest {
  const asked = requestOf(groups);
  if (!part) return asked;
  const reported = new Set(part.reported.map(canonicalGroup));
  const isEnforced = (group: SimpleGroup): boolean => !reported.has(group);
  if (part.checks === 'enforced') return { ...asked, leftOut: reported };
  const enforced = [...union(asked.active, expand(asked.sequences.flat()))].filter(isEnforced);
  return { active: expand(part.reported), done: new Set(enforced), sequences: [] };
}

export function isIn(use: { readonly groups: readonly SimpleGroup[] }, groups: GroupSet): boolean {
  if (use.groups.length === 0) return groups.has(Default);
  return use.groups.some((group) => (group === everyGroup ? groups.size > 0 : groups.has(canonicalGroup(group))));
}

/** Whether asking for `groups` runs the constraint, at some step. */
export function matchesGroups(use: { readonly groups: readonly SimpleGroup[] }, groups?: readonly Group[]): boolean {
  return isIn(use, expand(flatten(groups?.length ? groups : [Default])));
}

/** Applies `@ConvertGroup` once to each group. Inheritance is already expanded, so only the targets expand. */
export function convert({ active, done }: Selection, conversions: ReadonlyMap<SimpleGroup, Group>): GroupRequest {
  const converted = (groups: GroupSet): GroupSet =>
    new Set(
      [...groups].flatMap((group) => {
        const target = conversions.get(group);
        if (target === undefined) return [group];
        return isSequence(target) ? [] : withAncestors(target);
      }),
    );
  const sequences = [...active].map((group) => conversions.get(group)).filter(isSequence);
  return { active: converted(active), done: converted(done), sequences: sequences.map(({ steps }) => flatten(steps)) };
}

/** A cache key that is equal for equal lists of groups. */
export function groupsKey(groups: Iterable<Group>): string {
  let key = '';
  for (const group of groups) key += isSequence(group) ? `(${groupsKey(group.steps)}),` : `${identityOf(group)},`;
  return key;
}
