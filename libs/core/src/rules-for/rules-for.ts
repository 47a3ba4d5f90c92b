import type { Constraint, ConstraintOptions, UnknownOwner } from '../constraints/constraint.js';
import { createConstraint, optionsOf } from '../constraints/create-constraint.js';
import { defineRole } from '../constraints/structure/role.js';
import type { PathRules } from '../constraints/structure/rules.js';
import type { Class } from '../shared/class.js';
import { instancesStep } from './instances-step.js';

// The definition carries its own step, so that an application that never uses it bundles none of this folder.
const rulesFor = Object.freeze({ ...defineRole('RulesFor', 'rulesFor'), instancesStep });

/**
 * Constrains every instance of a class, anywhere in the value, that no path rule covers. A plain object counts as an
 * instance if a decorated property or parameter declares it as that class. It does not make a property known to
 * `unknownProperties`.
 * @example `save(@RulesFor(Employee, { name: NotBlank() }) company: Company)`
 */
export function RulesFor<T extends object, Owner = UnknownOwner>(
  type: Class<T>,
  paths: PathRules<NoInfer<T>>,
  options?: ConstraintOptions<Owner>,
): Constraint {
  return createConstraint(rulesFor, { ...optionsOf('RulesFor', options), type, paths: Object.freeze({ ...paths }) });
}
