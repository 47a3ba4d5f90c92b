// A declared type is waived in favour of the class-validator decorators that check it, so that their code and message
// stay. But a decorator does not run outside its groups, or where a `@ValidateIf` is false. The type is checked there.
import { type Constraint, type ConstraintContext, OneOf, type ValueType } from '../../../../core/src/index.js';
import {
  createConstraint,
  dataOf,
  type DeclaredType,
  everyGroup,
  isObject,
  typeDefinition,
  valueTypes,
} from '../../../../core/src/internal.js';
import { appliesIn, conditionsOf } from '../conditions.js';
import { type DecoratorRule, runsInGroups } from '../rule.js';
import type { Property } from './property.js';

export interface Waiver {
  readonly type: DeclaredType;
  /** The type is that of an array's members. */
  readonly each?: boolean;
  /** The rules that check the value in place of the type. */
  readonly rules: readonly DecoratorRule[];
  /** What the rules take although the type does not, as the string of `@IsDateString() day: Date`. */
  readonly widenedBy?: readonly ValueType[];
}

/** Checks a waived type whenever none of the rules runs that it was waived for. */
export function waivedTypeCheck(property: Property, { type, each, rules, widenedBy = [] }: Waiver): Constraint {
  const fits = (value: unknown): boolean =>
    value === undefined || value === null || holds(type, value) || widenedBy.some((one) => valueTypes[one].test(value));
  const guarded = rules.map((rule) => [rule, conditionsOf(rule, property.rules)] as const);
  const isLeftToRules = (value: unknown, { groups, owner }: ConstraintContext): boolean =>
    guarded.some(
      ([rule, conditions]) =>
        runsInGroups(rule, groups) &&
        (isEmptyField(value) ||
          (appliesIn(rule, conditions, groups, owner, value) && (conditions.when?.(owner) ?? true))),
    );
  const isValid = (value: unknown, context: ConstraintContext): boolean => {
    if (!each) return fits(value) || isLeftToRules(value, context);
    if (!Array.isArray(value) || value.every(fits) || isLeftToRules(value, context)) return true;
    value.forEach((member, index) => fits(member) || context.addViolation({ path: [index] }));
    return false;
  };

  const expected = widenedBy[0] ?? type.kind;
  const { definition, params } =
    type.kind === 'literals' ? dataOf(OneOf(type.values)) : { definition: typeDefinition, params: { expected } };
  const { name, messageVariant, shownParams, publicParams } = definition;
  return createConstraint(
    { name, messageVariant, shownParams, publicParams, builtIn: true, isImplied: true, isValid },
    { ...params, groups: [everyGroup] },
  );
}

/** What a form sends for an empty field, or what class-transformer's `@Type(() => Date)` makes of that. */
function isEmptyField(value: unknown): boolean {
  return value === '' || (value instanceof Date && Number.isNaN(value.getTime()));
}

/** Whether the value is of the type's kind. It does not look inside the value. */
function holds(type: DeclaredType, value: unknown): boolean {
  if (type.kind === 'literals') return type.values.includes(value as string);
  if (type.kind === 'union') return type.members.some((member) => holds(member, value));
  if (type.kind === 'opaque' || type.kind === 'value') return value instanceof type.class;
  if (type.kind in valueTypes) return valueTypes[type.kind as ValueType].test(value);
  return type.kind === 'any' || isObject(value);
}
