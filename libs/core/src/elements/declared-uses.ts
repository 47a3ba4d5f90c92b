// Translates a declared type into the uses that decorators would make, so that one model serves both.
import { OneOf } from '../constraints/built-in/choice.js';
import { NotNull, Null, Required } from '../constraints/built-in/presence.js';
import { Size } from '../constraints/built-in/size.js';
import type { Constraint } from '../constraints/constraint.js';
import { createConstraint } from '../constraints/create-constraint.js';
import { Each, Keys } from '../constraints/structure/containers.js';
import { AnyOf } from '../constraints/structure/logic.js';
import { typeDefinition } from '../constraints/structure/types.js';
import { Valid } from '../constraints/structure/valid.js';
import type { Declared, DeclaredType, Presence } from '../declarations/declared-type.js';
import { matcherOf, type Template } from '../declarations/template.js';
import { everyGroup } from '../groups/group.js';
import type { PathSegment } from '../messages/violation.js';
import { type Class, passesForInstance } from '../shared/class.js';
import { valueTypeOf } from '../shared/value-types.js';
import type { Use } from './element.js';
import { isOrHasPart, useOf } from './uses.js';

/** The attributes that a declared type gives to `Valid`, `Each`, `Keys` and `AnyOf`. */
export interface DeclaredParams {
  /** On `Valid`, the object or the tagged union. On `AnyOf`, the union. */
  readonly declaredType?: DeclaredType;
  readonly declaredMember?: Declared;
  /** On `Valid`: the type names no rules, so only a value whose own class has some is entered. */
  readonly ifConstrained?: true;
  /** The members that `declaredMember` is for, where it is not for all. */
  readonly covers?: (key: PathSegment) => boolean;
  /** The `@Valid` on a tuple or a union, for the objects in it. */
  readonly valids?: readonly Use[];
}

const emittedByKind: Partial<Record<DeclaredType['kind'], unknown>> = {
  string: String,
  number: Number,
  boolean: Boolean,
  bigint: BigInt,
  date: Date,
  array: Array,
  tuple: Array,
  set: Set,
  map: Map,
};

export function applyType(this: Declared, uses: readonly Use[]): ReturnType<Declared['applyTo']> {
  if (!isInForce(this, uses)) return undefined;
  const { type } = this;
  const presence = presenceUses(this, uses);
  if (type.kind === 'any') {
    const kept = type.written ? uses.map(ifConstrained) : uses.filter((use) => !type.excused || !isBareValid(use));
    return { uses: [...presence, ...kept], emitted: undefined };
  }
  return { uses: [...presence, ...withTypeUses(type, uses)], emitted: emittedFor(type) };
}

/** What a compiler that erases nothing would emit. */
function emittedFor(type: DeclaredType): unknown {
  return ('class' in type ? type.class : emittedByKind[type.kind]) ?? Object;
}

/**
 * Whether the declared type applies. `@Allow()` waives it unless `@Valid` needs it, and a type constraint of another
 * type replaces it.
 */
function isInForce({ type }: Declared, uses: readonly Use[]): boolean {
  const roles = uses.map(({ definition }) => definition.role);
  if (roles.includes('allow') && !roles.includes('valid')) return false;
  const own = valueTypeOf(emittedFor(type));
  const differs = ({ definition, params: { expected } }: Use): boolean =>
    definition.role === 'type' && expected !== own && !(expected === 'integer' && own === 'number');
  return own === undefined || !uses.some(differs);
}

/**
 * The presence check that a declared type implies. There is none if the element has `@Allow()`, or a presence or type
 * constraint in any group.
 */
function presenceUses({ optional, nullable, ownPresence }: Declared, uses: readonly Use[]): Use[] {
  const isWritten = uses.some((use) =>
    isOrHasPart(
      use,
      ({ definition: { role, validatesNull } }) => role === 'type' || role === 'allow' || validatesNull === true,
      ({ definition: { role } }) => role === undefined,
    ),
  );
  const use = isWritten ? undefined : presenceUse({ optional, nullable });
  if (!use || !ownPresence) return use ? [use] : [];
  const looser = presenceUse({
    optional: optional || ownPresence.optional,
    nullable: nullable || ownPresence.nullable,
  });
  return [{ ...use, unlessInput: [looser] }];
}

function presenceUse({ optional, nullable }: Presence): Use | undefined {
  if (optional && nullable) return undefined;
  return implied(nullable ? Required() : NotNull(optional ? { allowUndefined: true } : {}));
}

/** The written uses, with what the type adds to them. */
function withTypeUses(type: DeclaredType, written: readonly Use[]): Use[] {
  // A bare `@Valid()` on a scalar is dropped. It has caused the type to be enforced, and has nothing to cascade into.
  const uses = holdsObjects(type) ? written : written.filter((use) => !isBareValid(use));
  const valids = uses.filter(isBareValid);
  const others = uses.filter((use) => !isBareValid(use));
  const namesItsClass = others.some((use) =>
    isOrHasPart(
      use,
      ({ definition: { role } }) => role === 'valid',
      ({ definition: { role } }) => role === undefined || role === 'anyOf',
    ),
  );
  const valueType = type.kind === 'record' ? 'object' : valueTypeOf(emittedFor(type));
  const typeCheck = valueType
    ? [implied(createConstraint(typeDefinition, { expected: valueType, optional: true }))]
    : [];

  switch (type.kind) {
    case 'never':
      return [implied(Null()), ...uses];
    case 'opaque':
      return [
        implied(instanceOf(type.class)),
        ...(valids.length === 0 || type.hasRules() ? uses : uses.map(ifConstrained)),
      ];
    case 'literals':
      return [implied(OneOf(type.values)), ...uses];
    case 'string':
      return [...(type.template ? [implied(matching(type.template))] : []), ...uses, ...typeCheck];
    case 'array':
    case 'set':
      return [...uses, ...typeCheck, membersUse(type.member)];
    case 'record': {
      const keys = type.key ? [implied(Keys(), { declaredMember: type.key })] : [];
      return [...uses, ...typeCheck, ...keys, membersUse(type.member)];
    }
    case 'map':
      return [...uses, implied(Keys(), { declaredMember: type.key }), membersUse(type.member)];
    case 'tuple': {
      const { members, rest } = type;
      const min = members.findLastIndex(({ optional }) => !optional) + 1;
      const size = rest && min === 0 ? [] : [implied(Size({ min, max: rest ? undefined : members.length }))];
      const positions = members.map((member, index) => membersUse(member, { covers: (key) => key === index, valids }));
      const tail = rest ? [membersUse(rest, { covers: (key) => (key as number) >= members.length, valids })] : [];
      return [...others, ...typeCheck, ...size, ...positions, ...tail];
    }
    case 'union':
      return namesItsClass ? [...uses] : [implied(AnyOf([]), { declaredType: type, valids }), ...others];
    case 'class':
    case 'structure':
    case 'tagged': {
      const typed = (use: Use): Use =>
        isBareValid(use) ? { ...use, params: { ...use.params, declaredType: type } } : use;
      return (valids.length > 0 || namesItsClass ? uses : [...uses, implied(Valid())]).map(typed);
    }
    default:
      return [...uses, ...typeCheck];
  }
}

export function membersUse(declaredMember: Declared, params: DeclaredParams = {}): Use {
  return implied(Each(), { declaredMember, ...params });
}

function instanceOf(type: Class): Constraint {
  const test = (value: unknown): boolean => passesForInstance(value, type);
  const definition = { ...typeDefinition, role: undefined, test: () => test, messageVariant: () => 'instance' };
  return createConstraint(definition, { expected: type.name });
}

function matching(template: Template): Constraint {
  const { text, pattern, matches } = matcherOf(template);
  const definition = {
    ...typeDefinition,
    role: undefined,
    test: () => matches,
    messageVariant: () => 'template',
    jsonSchema: { pattern },
  };
  return createConstraint(definition, { expected: text });
}

function holdsObjects(type: DeclaredType): boolean {
  if ('member' in type) return holdsObjects(type.member.type);
  return ['class', 'value', 'opaque', 'structure', 'tagged', 'union', 'tuple'].includes(type.kind);
}

/** A use that a declared type implies. It runs in every group, which for a cascade means naming none. */
function implied(constraint: Constraint, params: DeclaredParams = {}): Use {
  const use = useOf(constraint, Object.prototype);
  const groups = use.definition.role === 'valid' ? [] : [everyGroup];
  return { ...use, groups, params: { ...use.params, ...params }, fromType: true };
}

function ifConstrained(use: Use): Use {
  return isBareValid(use) ? { ...use, params: { ...use.params, ifConstrained: true } } : use;
}

function isBareValid({ definition, params }: Use): boolean {
  return definition.role === 'valid' && params.type === undefined && params.discriminator === undefined;
}
