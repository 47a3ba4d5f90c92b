import { isPlainObject } from '../../shared/value-types.js';
import type { Constraint, ConstraintOptions, UnknownOwner } from '../constraint.js';
import { createConstraint } from '../create-constraint.js';
import type { Definition } from '../definition.js';
import { defineRole } from './role.js';

/** Takes constraints, and optionally the common options after them. */
export interface ContainerConstraintFactory {
  (...constraints: Constraint[]): Constraint;
  <Owner = UnknownOwner>(...constraintsAndOptions: [...Constraint[], ConstraintOptions<Owner>]): Constraint;
}

function containerConstraint(definition: Definition): ContainerConstraintFactory {
  return (...args: unknown[]) => {
    const last = args.at(-1);
    return isPlainObject(last)
      ? createConstraint(definition, { ...last, constraints: Object.freeze(args.slice(0, -1)) })
      : createConstraint(definition, { constraints: Object.freeze(args) });
  };
}

/**
 * Constrains the elements of an array or Set, or the values of a Map or record. It nests, and hands its `groups`,
 * `payload`, `status` and `message` to the constraints that give none.
 * @example `tag(@Each(NotBlank(), Size({ max: 20 })) tags: string[])`
 */
export const Each = containerConstraint(defineRole('Each', 'each'));

/** Constrains the keys of a Map or record. @example `setPrices(@Keys(Currency()) prices: Record<string, number>)` */
export const Keys = containerConstraint(defineRole('Keys', 'keys'));
