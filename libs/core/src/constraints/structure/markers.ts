import type { Constraint } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { defineRole } from './role.js';

const allow = defineRole('Allow', 'allow');
const sensitive = defineRole('Sensitive', 'sensitive');

/**
 * Says that a value is unchecked on purpose. It makes a property known to `unknownProperties`, turns off the check of
 * the TypeScript type, and silences most warnings about the value. Other constraints on the value still run.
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
