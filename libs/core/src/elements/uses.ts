import {
  type Constraint,
  type ConstraintData,
  type Constraints,
  dataOf,
  isConstraint,
} from '../constraints/constraint.js';
import { validatorReferenceOf } from '../constraints/structure/validators.js';
import { isSequence, isSimpleGroup } from '../groups/group.js';
import { toList } from '../shared/collections.js';
import { isDate, isPlainObject } from '../shared/value-types.js';
import type { Use } from './element.js';
import { isClientStatus } from '../messages/status.js';

/** Records a mistake of the element being resolved. */
export type Complain = (problem: string, remedy: string) => void;

export function useOf(constraint: Constraint, declaredBy: object): Use {
  const { definition, params, message, groups, payload, status, when } = dataOf(constraint);
  return { definition, params, message, groups, payload, status, when, declaredBy };
}

/** Whether two uses say the same, as when a subclass repeats a constraint. */
export function isSameUse(first: ConstraintData, second: ConstraintData, nesting = 0): boolean {
  return (
    first.definition === second.definition &&
    (['message', 'payload', 'status', 'when', 'params', 'groups'] as const).every((key) =>
      isSame(first[key], second[key], nesting),
    )
  );
}

/** Attributes are compared as they were written: each decorator makes its own pattern, list and inner constraints. */
function isSame(one: unknown, other: unknown, nesting: number): boolean {
  if (Object.is(one, other)) return true;
  if (nesting > maxNesting) return false;
  if (isConstraint(one) && isConstraint(other)) return isSameUse(dataOf(one), dataOf(other), nesting + 1);
  if (one instanceof RegExp && other instanceof RegExp) return String(one) === String(other);
  if (isDate(one) && isDate(other)) return one.getTime() === other.getTime();
  const areAlike = (Array.isArray(one) && Array.isArray(other)) || (isPlainObject(one) && isPlainObject(other));
  return (
    areAlike &&
    Reflect.ownKeys({ ...one, ...other }).every((key) =>
      isSame(Reflect.get(one, key), Reflect.get(other, key), nesting + 1),
    )
  );
}

export function newUses(known: readonly Use[], uses: readonly Use[]): Use[] {
  return uses.filter((use) => !known.some((earlier) => isSameUse(earlier, use)));
}

/** The uses of several levels, such as a class and its ancestors, without those that an earlier level has. */
export function withoutRepeats(levels: readonly (readonly Use[])[]): Use[] {
  return levels.reduce<Use[]>((kept, uses) => [...kept, ...newUses(kept, uses)], []);
}

/** Turns what a user listed into uses, and reports anything that is not one of our constraints. */
export function usesOf(listed: Constraints | undefined, declaredBy: object, complain: Complain): Use[] {
  return toList(listed).flatMap((constraint: unknown) => {
    if (isConstraint(constraint)) return [useOf(constraint, declaredBy)];
    complain(
      `${typeof constraint === 'function' ? 'a function' : String(constraint)} is listed where a constraint belongs`,
      'Call the factory, as in NotNull(), and import it from nestjs-method-validation',
    );
    return [];
  });
}

/** The members of `Each`, `Keys` or `Rules`: they keep their own groups, payload, status and message, or else take the outer ones. */
export function memberUses(outer: Use, listed: Constraints | undefined, complain: Complain): Use[] {
  return usesOf(listed, outer.declaredBy, complain).map((inner) => ({
    ...inner,
    groups: inner.groups.length > 0 ? inner.groups : outer.groups,
    payload: inner.payload ?? outer.payload,
    status: inner.status ?? outer.status,
    message: inner.message ?? outer.message,
  }));
}

/** The parts of a composition, `AnyOf` or `Not`: they take the outer groups, payload and status. */
export function partUses(outer: Use, listed: Constraints | undefined, complain: Complain): Use[] {
  return usesOf(listed, outer.declaredBy, complain).map((inner) => ({
    ...inner,
    groups: outer.groups,
    payload: outer.payload ?? inner.payload,
    status: outer.status ?? inner.status,
  }));
}

export function composingConstraints({ definition: { composedOf }, params }: Use): readonly Constraint[] {
  return typeof composedOf === 'function' ? composedOf(params) : (composedOf ?? []);
}

/** What a constraint is composed of, or what is listed in an `AnyOf`, `Not`, `Each` or `Keys`. */
export function innerConstraints(use: Use): readonly Constraint[] {
  return use.definition.role ? ((use.params.constraints ?? []) as Constraints[]).flat() : composingConstraints(use);
}

export function isAboutMembers({ definition: { role } }: Use): boolean {
  return role === 'each' || role === 'keys';
}

export function withCondition(use: Use, condition: Use['when']): Use {
  const own = use.when;
  if (!condition) return use;
  return { ...use, when: own ? (owner) => condition(owner) && own(owner) : condition };
}

export function hasOwnCheck({ definition }: Use): boolean {
  return Boolean(definition.test ?? definition.isValid ?? validatorReferenceOf(definition));
}

/** Whether the attributes and common options of a use make sense. */
export function isWellFormed(
  { definition, params, groups, status, when }: ConstraintData,
  complain?: Complain,
): boolean {
  const { name, leading, checkParams } = definition;
  const refuse = (problem: string, remedy: string): false => {
    complain?.(`@${name}: ${problem}`, remedy);
    return false;
  };
  if (groups.length > 0) {
    if (groups.some(isSequence)) return refuse('a sequence is among its groups', 'Put it in one step of the sequence');
    if (!groups.every(isSimpleGroup)) {
      return refuse('one of its groups is not a string or a class', 'Check the list, and look for an import cycle');
    }
  }
  if (status !== undefined && !isClientStatus(status)) {
    return refuse(`its status is ${String(status)}`, 'Use an integer from 400 to 499');
  }
  if (when !== undefined && typeof when !== 'function') {
    return refuse('when is not a function', 'Write when: (owner) => boolean');
  }
  const problem =
    checkParams?.(params) ??
    (leading !== undefined && params[leading] === undefined ? `its ${leading} is missing` : undefined);
  return problem === undefined || refuse(problem, 'Correct its attributes');
}

/** Directly on a method, whether the constraint is about the arguments instead of the return value. */
export function isCrossParameter(use: Use): boolean {
  return isOrHasPart(use, namesParameters);
}

/** Directly on a method, whether some of its parts are about the arguments and others about the return value. */
export function mixesTargets(use: Use, nesting = 0): boolean {
  if (namesParameters(use) || nesting >= maxNesting || !isCrossParameter(use)) return false;
  return partsOf(use).some((part) => !isCrossParameter(part) || mixesTargets(part, nesting + 1));
}

function namesParameters({ definition: { target, fields } }: Use): boolean {
  return target === 'parameters' || Boolean(fields);
}

/** Whether the constraint or a part of it has rules for properties or members, which no scalar has. */
export function looksInside(use: Use): boolean {
  return isOrHasPart(use, ({ definition }) =>
    ['valid', 'each', 'keys', 'rules', 'rulesFor'].includes(definition.role ?? ''),
  );
}

/** Whether the use is wanted, or a part of it at any depth. It looks only into the uses that `enters` accepts. */
export function isOrHasPart(
  use: Use,
  isWanted: (use: Use) => boolean,
  enters?: (use: Use) => boolean,
  nesting = 0,
): boolean {
  if (isWanted(use)) return true;
  if (nesting >= maxNesting || enters?.(use) === false) return false;
  return partsOf(use).some((part) => isOrHasPart(part, isWanted, enters, nesting + 1));
}

/** The inner constraints that are about the same value. Those of `Each` and `Keys` are about its members. */
function partsOf(use: Use): Use[] {
  const parts = isAboutMembers(use) ? [] : innerConstraints(use);
  return parts.filter(isConstraint).map((part) => useOf(part, use.declaredBy));
}

/** No real composition is this deep, so reaching it means that a constraint is composed of itself. */
export const maxNesting = 16;
