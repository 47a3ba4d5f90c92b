import type { Group, SimpleGroup } from '../../groups/group.js';
import type { UnknownProperties } from '../../elements/element.js';
import type { Class } from '../../shared/class.js';
import type { Constraint, ConstraintOptions, UnknownOwner } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { defineRole } from './role.js';

/** The options of `Valid`. */
export interface ValidOptions {
  /** Skip the object's undefined properties, for PATCH; `'deep'` does so in nested objects too. Default false. */
  readonly partial?: boolean | 'deep';
  /**
   * What to do with keys that no rule names, in this object and those beneath it. By default as in the object above, or
   * else as the validator's option says.
   */
  readonly unknownProperties?: UnknownProperties;
  /** Chooses the class by the value of one property. None by default. */
  readonly discriminator?: {
    /** The property that holds the tag. */
    readonly property: string;
    /** The class for each tag. Any other tag is a violation. */
    readonly types: Readonly<Record<string, Class>>;
  };
}

export interface ValidParams extends ValidOptions {
  readonly type?: () => Class;
  readonly adapted?: AdaptedCascade;
}

/** Set where a cascade stands for another library's decorator, and so keeps that library's meaning. */
export interface AdaptedCascade {
  /** What the user wrote, for messages. */
  readonly decorator: string;
  /** The value is checked as one object, whatever the element's emitted or declared type is. */
  readonly overrulesType: boolean;
  /** What is reported if the class has no constraints. */
  readonly withoutRules: 'error' | 'warning' | 'allowed';
}

const valid = defineRole('Valid', 'valid');
const convertGroup = defineRole('ConvertGroup', 'convertGroup');

/**
 * Cascades into an object, or into each member of a declared Array, Set or Map.
 * @example `place(@NotNull() @Valid() order: Order, @Valid(() => Coupon) coupons: Coupon[])`
 */
export function Valid<Owner = UnknownOwner>(options?: ValidOptions & ConstraintOptions<Owner>): Constraint;
export function Valid<Owner = UnknownOwner>(
  type: () => Class,
  options?: ValidOptions & ConstraintOptions<Owner>,
): Constraint;
export function Valid(first?: unknown, second?: unknown): Constraint {
  return typeof first === 'function'
    ? createConstraint(valid, { ...optionsOf('Valid', second), type: first })
    : createConstraint(valid, optionsOf('Valid', first));
}

/** Without `type`, the declared type says what the object is. */
export function adaptedValid(
  type: Class | undefined,
  adapted: AdaptedCascade,
  options: ValidOptions & ConstraintOptions<unknown>,
): Constraint {
  return createConstraint(valid, { ...options, type: type && ((): Class => type), adapted });
}

export function adaptedOf(use: { readonly params: ValidParams } | undefined): AdaptedCascade | undefined {
  return use?.params.adapted;
}

/**
 * Beside `@Valid`: where `from` is being validated, the object is validated against `to` instead. A conversion applies
 * once, after inheritance is expanded. `to` may be a sequence; `from` may not.
 * @example `@Valid() @ConvertGroup(Create, Reference) customer: Customer;`
 */
export function ConvertGroup(from: SimpleGroup, to: Group): Constraint {
  return createConstraint(convertGroup, { from, to });
}
