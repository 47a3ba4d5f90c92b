// A declared type adds the checks that class-validator's decorators lack. Where they conflict, the decorators win.
import { Allow, type Constraint, type ValueType } from '../../../../core/src/index.js';
import {
  type Class,
  createConstraint,
  type DeclaredType,
  type Definition,
  everyGroup,
  noGroup,
  valueTypeOf,
} from '../../../../core/src/internal.js';
import { demandedType, knownConstraint } from '../known-constraints.js';
import type { DecoratorRule } from '../rule.js';
import { hasKind, type Property } from './property.js';
import { typeConstraint } from './type-hints.js';
import { type Decoration, isOptionalMarker, kinds } from '../validator-metadata.js';
import { waivedTypeCheck, type Waiver } from './waived-types.js';

/**
 * A constraint that never runs. It only needs `validatesNull`, which keeps a declared type from requiring the value.
 */
const optionalDefinition: Definition = {
  name: 'isOptional',
  builtIn: false,
  validatesNull: true,
  test: () => () => true,
  isValid: () => true,
};

/** Keeps a declared type from refusing the null or undefined that `@IsOptional` or `@ValidateIf` admits. */
export function declaredPresence(property: Property): Constraint[] {
  const { declared, rules, ours } = property;
  if (!declared) return [];
  const mayBeAbsent =
    ours.length === 0
      ? hasKind(property, kinds.condition)
      : rules.some(({ decoration }) => isOptionalMarker(decoration));
  return mayBeAbsent ? [createConstraint(optionalDefinition, { groups: [noGroup] })] : [];
}

/**
 * What takes the place of a type whose decorators ask for a value that it cannot hold, as in
 * `@IsDateString() day: Date`. Undefined if they agree with it.
 */
export function inPlaceOfContradicted(property: Property, declared: DeclaredType): Constraint[] | undefined {
  const converted = property.isTransformed ? undefined : valueTypeOf(property.named);
  if (converted && converted !== 'array' && !innermostOf(declared).some((type) => admits(type, converted))) {
    return [Allow()];
  }
  const rules = property.rules.filter(({ decoration }) => {
    const demanded = demandedType(decoration);
    const checked = decoration.each ? membersOf(declared) : alternativesOf(declared);
    return demanded !== undefined && !checked.some((type) => admits(type, demanded));
  });
  const widenedBy = rules.flatMap(({ decoration }) => demandedType(decoration) ?? []);
  return rules.length > 0 ? widened(property, { type: declared, rules, widenedBy }) : undefined;
}

/**
 * The constraints to add if the decorators agree with the declared type. Where they check the type themselves, `Allow`
 * turns our type check off, since it would only replace their code and message.
 */
export function remainderOfDeclared(property: Property, type: DeclaredType): Constraint[] {
  const checksThat = (test: (check: Decoration) => boolean): DecoratorRule[] =>
    property.rules.filter(({ decoration }) => decoration.type === kinds.custom && test(decoration));
  // A user's validator may expect the text that stands for a Date, a bigint or an ObjectId.
  const ofUser = property.named === undefined ? checksThat(({ name }) => !knownConstraint(name)) : [];
  if (ofUser.length > 0 && innermostOf(type).some(isMadeFromText)) {
    return widened(property, { type, rules: ofUser, widenedBy: ['string', 'number'] });
  }
  const onWhole = checksThat((check) => enforces(check, type));
  if (onWhole.length > 0) return [Allow(), waivedTypeCheck(property, { type, rules: onWhole })];

  if (type.kind !== 'array') return [];
  const onMembers = checksThat((check) => Boolean(check.each) && enforces(check, type.member.type));
  if (onMembers.length === 0) return [];
  const onArray = checksThat((check) => !check.each && demandedType(check) === 'array');
  return [
    Allow(),
    onArray.length > 0 ? waivedTypeCheck(property, { type, rules: onArray }) : typeConstraint('array', [everyGroup]),
    waivedTypeCheck(property, { type: type.member.type, each: true, rules: onMembers }),
  ];
}

/** Waives a type, and that of an array's members, for rules that take more than the type does. */
function widened(property: Property, waiver: Waiver): Constraint[] {
  const members = alternativesOf(waiver.type).flatMap((one) => (one.kind === 'array' ? one.member.type : []));
  const ofMembers: Waiver = { ...waiver, type: { kind: 'union', members }, each: true };
  return [
    Allow(),
    ...[waiver, ...(members.length > 0 ? [ofMembers] : [])].map((one) => waivedTypeCheck(property, one)),
  ];
}

/** The classes with properties that a value of the type holds, at any depth. It does not look inside those classes. */
export function classesIn(root: DeclaredType): Class[] {
  const types = new Set([root]);
  const classes: Class[] = [];
  for (const type of types) {
    if ((type.kind === 'class' || type.kind === 'structure') && type.class) classes.push(type.class);
    else if (type.kind === 'structure') {
      if (type.aliasOf) types.add(type.aliasOf.type);
      for (const property of type.properties.values()) {
        types.add(property.type);
        classes.push(...property.from);
      }
    } else if (type.kind === 'tagged') {
      for (const variant of type.variants.values()) {
        types.add(typeof variant === 'function' ? { kind: 'class', class: variant } : variant);
      }
    } else for (const part of partsOf(type)) types.add(part);
  }
  return classes;
}

/** Whether the type says what `@ValidateNested` is to find, so that it needs no `@Type`. */
export function describesObjects(type: DeclaredType | undefined): boolean {
  const isObject = ({ kind }: DeclaredType): boolean => kind === 'class' || kind === 'structure' || kind === 'tagged';
  return type !== undefined && innermostOf(type).every(isObject);
}

function enforces(check: Decoration, type: DeclaredType): boolean {
  if (type.kind === 'literals') return ['isEnum', 'isIn', 'equals'].includes(check.name ?? '');
  return partsOf(type).length === 0 && demandedType(check) !== undefined;
}

function admits(type: DeclaredType, demanded: ValueType): boolean {
  const wanted = demanded === 'integer' ? 'number' : demanded;
  if (type.kind === 'literals') return type.values.some((value) => typeof value === wanted);
  return type.kind === 'any' || type.kind === wanted || (type.kind === 'tuple' && wanted === 'array');
}

function isMadeFromText({ kind }: DeclaredType): boolean {
  return kind === 'date' || kind === 'bigint' || kind === 'opaque' || kind === 'value';
}

/** The alternatives of a union, or the members of a collection. */
function partsOf(type: DeclaredType): readonly DeclaredType[] {
  if (type.kind === 'union') return type.members;
  if (type.kind === 'tuple') return [...type.members, ...(type.rest ? [type.rest] : [])].map((member) => member.type);
  return 'member' in type ? [type.member.type] : [];
}

function alternativesOf(type: DeclaredType): readonly DeclaredType[] {
  return type.kind === 'union' ? type.members : [type];
}

/** What `each: true` looks at: the members of a collection, and any other value as a whole. */
function membersOf(type: DeclaredType): DeclaredType[] {
  return alternativesOf(type).flatMap((one) => (partsOf(one).length > 0 ? partsOf(one).flatMap(alternativesOf) : one));
}

function innermostOf(root: DeclaredType): DeclaredType[] {
  const types = new Set([root]);
  for (const type of types) for (const part of partsOf(type)) types.add(part);
  return [...types].filter((type) => partsOf(type).length === 0);
}
