export * from './constraints/built-in/index.js';
export type { Constraint, ConstraintOptions, Constraints } from './constraints/constraint.js';
export type {
  AddedViolation,
  BatchConstraintValidator,
  BatchContext,
  ConstraintContext,
  ConstraintValidator,
  ValidatorToken,
} from './constraints/constraint-validator.js';
export {
  type ConstraintFactory,
  defineConstraint,
  type LeadingConstraintFactory,
} from './constraints/define-constraint.js';
export type { ConstraintDefinition, JsonSchema } from './constraints/definition.js';
export * from './constraints/structure/index.js';
export { ConstraintDeclarationError, type DeclarationProblem } from './errors/constraint-declaration.error.js';
export { ValidationTimeoutError } from './errors/validation-timeout.error.js';
export { Default, type Group, type GroupSequence, groupSequence } from './groups/group.js';
export type { MessageBundles } from './messages/bundles.js';
export {
  defaultMessageInterpolator,
  type InterpolationContext,
  type MessageInterpolator,
} from './messages/interpolator.js';
export type { Message, PathSegment, Violation, ViolationDraft, ViolationList } from './messages/violation.js';
export type { UnknownProperties } from './elements/element.js';
export {
  type ClassRules,
  type ConstraintMapping,
  mapConstraints,
  type MappedRules,
  type MethodRules,
  type RuleSource,
} from './declarations/mapping.js';
export { defaultParameterNameProvider, type ParameterNameProvider } from './declarations/parameter-names.js';
export type { UnknownPropertiesOptions } from './model/provenance.js';
export { RulesFor } from './rules-for/rules-for.js';
export * from './schema/index.js';
export type { ValueType } from './shared/value-types.js';
export type {
  ClassDescriptor,
  ConstraintDescriptor,
  ElementDescriptor,
  MethodDescriptor,
  ParameterDescriptor,
} from './validator/describe.js';
export { createValidator } from './validator/engine-validator.js';
export type { CallOptions, Limits, ValidateOptions, ValidatorOptions } from './validator/options.js';
export { defaultClock } from './validator/resolve-options.js';
export { defaultTraversableResolver, type TraversableResolver, type TraversalContext } from './plan/traversal.js';
export { RowValidator, type ValidatedRow, type ValidateEachOptions } from './validator/row-validator.js';
export { type StandardSchema, type StandardSchemaOptions, toStandardSchema } from './validator/standard-schema.js';
export { Validator } from './validator/validator.js';
