import type { Constraint, ConstraintOptions, Constraints, UnknownOwner } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { defineRole } from './role.js';

const anyOf = defineRole('AnyOf', 'anyOf');
const not = defineRole('Not', 'not');

/**
 * Passes if one alternative passes. An alternative that is an array needs all its constraints.
 * @example `find(@AnyOf([Uuid(), Email()]) login: string)`
 */
export function AnyOf<Owner = UnknownOwner>(
  alternatives: readonly Constraints[],
  options?: ConstraintOptions<Owner>,
): Constraint {
  return createConstraint(anyOf, { ...optionsOf('AnyOf', options), constraints: Object.freeze([alternatives].flat()) });
}

/**
 * Passes if the constraint fails on a value of a type that it accepts.
 * @example `register(@Not(OneOf(['admin', 'root'])) name: string)`
 */
export function Not<Owner = UnknownOwner>(constraint: Constraint, options?: ConstraintOptions<Owner>): Constraint {
  return createConstraint(not, { ...optionsOf('Not', options), constraints: Object.freeze([constraint]) });
}
