import type { Constraint } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { defineRole } from './role.js';

const allow = defineRole('Allow', 'allow');
const sensitive = defineRole('Sensitive', 'sensitive');

/**
 * Marks an element as known, and waives the check of its emitted type.
 * @example `@Allow() @DecimalMin('0') price: number; // a decimal column loads as a string`
 */
export function Allow(...none: []): Constraint {
  return createConstraint(allow, optionsOf('Allow', none.at(0)));
}

/**
 * Keeps an element's value, and all beneath it, out of messages, faults and logs.
 * @example `signIn(@Sensitive() @Size({ min: 12 }) password: string)`
 */
export function Sensitive(...none: []): Constraint {
  return createConstraint(sensitive, optionsOf('Sensitive', none.at(0)));
}
