// A declared type adds what class-validator's decorators leave open, and yields where they say something else.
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
import { hasKind, type Property } from './property.js';
import { typeConstraint } from './type-hints.js';
import { type Decoration, isOptionalMarker, kinds } from '../validator-metadata.js';

/** It never runs. A declared type leaves presence to any constraint that looks at null. */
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

/** Whether the decorators ask for a value that the type cannot hold, as in `@IsDateString() day: Date`. */
export function contradictsDeclared({ rules, named, isTransformed }: Property, declared: DeclaredType): boolean {
  const converted = isTransformed ? undefined : valueTypeOf(named);
  if (converted && converted !== 'array' && !innermostOf(declared).some((type) => admits(type, converted))) return true;
  return rules.some(({ decoration }) => {
    const demanded = demandedType(decoration);
    const checked = decoration.each ? membersOf(declared) : alternativesOf(declared);
    return demanded !== undefined && !checked.some((type) => admits(type, demanded));
  });
}

/**
 * What is left to enforce of a type that the decorators agree with. A second check of what they check themselves would
 * only replace their code and message, so there the type is waived.
 */
export function remainderOfDeclared({ rules, named }: Property, declared: DeclaredType): Constraint[] {
  const checks = rules.map(({ decoration }) => decoration).filter(({ type }) => type === kinds.custom);
  // A validator of the user's may well expect the text that stands for a Date, a bigint or an ObjectId.
  const mayExpectText = checks.some(({ name }) => !knownConstraint(name)) && named === undefined;
  if (mayExpectText && innermostOf(declared).some(isMadeFromText)) return [Allow()];
  if (checks.some((check) => enforces(check, declared))) return [Allow()];
  if (declared.kind !== 'array' || !checks.some((check) => check.each && enforces(check, declared.member.type))) {
    return [];
  }
  const demandsArray = checks.some((check) => !check.each && demandedType(check) === 'array');
  return demandsArray ? [Allow()] : [Allow(), typeConstraint('array', [everyGroup])];
}

/** The classes with properties that a value of the type holds, at any depth short of those classes' own properties. */
export function classesIn(root: DeclaredType): Class[] {
  const types = new Set([root]);
  const classes: Class[] = [];
  for (const type of types) {
    if ((type.kind === 'class' || type.kind === 'structure') && type.class) classes.push(type.class);
    else if (type.kind === 'structure') {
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
