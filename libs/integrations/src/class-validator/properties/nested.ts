import { type Constraint, Each, type ValidOptions } from '../../../../core/src/index.js';
import {
  type AdaptedCascade,
  adaptedValid,
  chosenByInput,
  type Class,
  getOrCreate,
  groupsKey,
  isMap,
  isSet,
  noGroup,
  type SimpleGroup,
  userClassOf,
  valueTypeOf,
} from '../../../../core/src/internal.js';
import { constraintOf } from '../checks.js';
import { appliesIn, type Conditions, conditionsOf } from '../conditions.js';
import { describesObjects } from './declared-types.js';
import { demandedType } from '../known-constraints.js';
import { type NestedShape, nestedShapeOf } from './nested-shape.js';
import { isAllowed, type Property } from './property.js';
import { type DecoratorRule, runsInGroups } from '../rule.js';
import { typeConstraint } from './type-hints.js';
import { isOptionalMarker, kinds } from '../validator-metadata.js';

/** What `@Type` says of a nested value, in the terms of `@Valid`. */
export function validOptionsOf({ typed, reportGap }: Property): ValidOptions {
  const { property, subTypes } = typed?.options?.discriminator ?? {};
  if (!property || !subTypes) return {};
  const variants = subTypes.filter(({ value }) => userClassOf(value));
  if (variants.length === 0 || variants.length < subTypes.length) {
    reportGap("@Type's discriminator needs a class for each name", 'Check its subTypes, and look for an import cycle');
  }
  const types = Object.fromEntries(variants.map(({ name, value }) => [name, value]));
  return variants.length > 0 ? { discriminator: { property, types } } : {};
}

/** The `@ValidateNested` decorators of a property as cascades. */
export function nestedConstraints(property: Property): Constraint[] {
  const { type, rules, named, emitted, declared, options } = property;
  const validOptions = validOptionsOf(property);
  const known = userClassOf(named ?? emitted);
  const isLeftToType = !known && named !== chosenByInput && !validOptions.discriminator && describesObjects(declared);
  const isByOwnClass = !known && !validOptions.discriminator && !isLeftToType;
  if (isByOwnClass && named !== chosenByInput && !isAllowed(property)) {
    property.reportGap(
      '@ValidateNested cannot see a class here, so a plain object would pass',
      'Add @Type(() => Item), or @Allow() to accept that',
    );
  }
  // Duplicates are dropped, so that a decorator which several ancestors repeat visits the value only once.
  const nested = rules.filter(({ decoration }) => decoration.type === kinds.nested);
  const distinct = [...new Map(nested.map((rule) => [groupsKey(rule.groups), rule])).values()];
  const target: Class | undefined = isLeftToType ? undefined : (known ?? Object);
  // class-validator finds no rules in a Date, and lets it pass.
  const isForDates = isByOwnClass && valueTypeOf(named ?? emitted) === 'date';

  return distinct.flatMap((rule) => {
    // `@ValidateNested` refuses null, but passes undefined. Our cascade passes both, so a check for null is added.
    const whole = { type, siblings: rules, rule: { ...rule, decoration: { ...rule.decoration, each: false } } };
    const definition = { name: rule.decoration.type, jsonSchema: { not: { type: 'null' } } };
    const notNull = constraintOf(whole, definition, () => refusesNull);
    if (isForDates) return notNull;
    const shape = isLeftToType ? 'asTyped' : nestedShapeOf(property, rule, isByOwnClass);
    const adapted: AdaptedCascade = {
      decorator: 'ValidateNested',
      overrulesType: shape === 'object' || shape === 'either',
      withoutRules: isAllowed(property) ? 'allowed' : options.replacesPipe ? 'warning' : 'error',
    };
    const valid: CascadeFactory = (limits) =>
      adaptedValid(target, adapted, { ...validOptions, ...limits, payload: rule.decoration.context });
    return [notNull, ...cascadesOf(rule, rules, shape, valid)];
  });
}

type When = Conditions['when'];
type CascadeFactory = (limits: { readonly groups: SimpleGroup[]; readonly when: When }) => Constraint;

function cascadesOf(
  rule: DecoratorRule,
  siblings: readonly DecoratorRule[],
  shape: NestedShape,
  valid: CascadeFactory,
): Constraint[] {
  const conditions = conditionsOf(rule, siblings);
  const valueIn = (owner: unknown): unknown => Reflect.get(owner as object, rule.decoration.propertyName);
  return groupsByConditions(rule, conditions.varying).flatMap(({ groups, hasConditions }) => {
    const holds = (owner: unknown): boolean =>
      (conditions.when?.(owner) ?? true) && appliesIn(rule, conditions, groups, owner, valueIn(owner));
    const when = hasConditions ? holds : conditions.when;
    const whenValue =
      (fits: (value: unknown) => boolean): When =>
      (owner) =>
        fits(valueIn(owner)) && (when?.(owner) ?? true);
    const eachValid = (when: When): Constraint => Each(valid({ groups, when }), { when });

    if (shape === 'either') {
      const isMany = (value: unknown): boolean => Array.isArray(value) || isSet(value) || isMap(value);
      return [eachValid(whenValue(isMany)), valid({ groups, when: whenValue((value) => !isMany(value)) })];
    }
    if (shape !== 'list') return valid({ groups, when });
    if (siblings.some(({ decoration }) => !decoration.each && demandedType(decoration) === 'array')) {
      return eachValid(when);
    }
    // `Each` would take an object for a record and check only its values, so that `{}` would pass for a list.
    const mustBeArray = whenValue((value) => !isSet(value) && !isMap(value));
    return [typeConstraint('array', [noGroup]), typeConstraint('array', groups, mustBeArray), eachValid(when)];
  });
}

const refusesNull = { validate: (value: unknown): boolean => value !== null };

/** A cascade's condition cannot see the groups of a call, so groups with different conditions get a cascade each. */
function groupsByConditions(
  rule: DecoratorRule,
  varying: readonly DecoratorRule[],
): { groups: SimpleGroup[]; hasConditions: boolean }[] {
  const deciding = [...varying.filter(({ decoration }) => !isOptionalMarker(decoration)), ...rule.replacements];
  const parts = new Map<string, { groups: SimpleGroup[]; hasConditions: boolean }>();
  for (const group of rule.groups) {
    const active = deciding.map((condition) => runsInGroups(condition, [group]));
    getOrCreate(parts, active.join(), () => ({ groups: [], hasConditions: active.includes(true) })).groups.push(group);
  }
  return [...parts.values()];
}
