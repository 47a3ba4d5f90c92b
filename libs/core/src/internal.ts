// What the other libraries of this package need from core. No entry point exposes it.
export { type Binder, bindingProblems, createBinder } from './binding/binder.js';
export type { InputFormat } from './binding/plan.js';
export { canSkipAudit } from './checks/audit-shortcut.js';
export {
  elementsOf,
  inspectElements,
  inspectMethod,
  isKnownAsync,
  isSettled,
  methodElements,
} from './checks/inspection.js';
export { join, js, noCode } from './codegen/code.js';
export { SourceBuilder } from './codegen/source-builder.js';
export { dataOf, isConstraint } from './constraints/constraint.js';
export { createConstraint } from './constraints/create-constraint.js';
export { type AnyConstraintFactory, definitionOf } from './constraints/define-constraint.js';
export type { Definition } from './constraints/definition.js';
export { typeDefinition } from './constraints/structure/types.js';
export { tokenName, validatorReferenceOf } from './constraints/structure/validators.js';
export {
  declaringPrototypeOf,
  findDeclarations,
  methodDeclarationsOf,
  onMethodConstraint,
} from './declarations/declarations.js';
export { levelsOf } from './declarations/lineage.js';
export { declaresInjections, injectProperty, isInjectable, needsInjection } from './declarations/nest-conventions.js';
export type { ClassEntry, MethodEntry, PropertyEntry, TypeEntry, TypeUse } from './declarations/type-table.js';
export { cascades, cascadesOf, declaredTypeOf } from './elements/element-queries.js';
export type {
  ClassModel,
  Element,
  ElementNode,
  InputParameter,
  MethodModel,
  ValidatorReference,
} from './elements/element.js';
export { userClassOf } from './elements/resolve-cascade.js';
export type { DeclarationProblem } from './errors/constraint-declaration.error.js';
export { everyGroup, noGroup, type SimpleGroup } from './groups/group.js';
export { groupsKey, matchesGroups } from './groups/selection.js';
export { groupsProblem } from './groups/sequence-problem.js';
export { shorten } from './messages/display.js';
export { detailsOf } from './messages/reported-violation.js';
export { Catalog } from './model/catalog.js';
export { constrainedStream } from './model/method-model.js';
export { checksThatRun, passesOf } from './model/running-constraints.js';
export type { CallSettings, Environment, Failure, Outcome } from './runtime/call.js';
export { intersect, isEmptySchema, typeKeywords, typesIn } from './schema/keywords.js';
export { objectSchema, type ObjectShape } from './schema/object-schema.js';
export { SchemaWriter } from './schema/schema-writer.js';
export { allOf, anything, schemaOf, type Shape } from './schema/shape.js';
export { type Class, classOf, isClass, memberDescriptor, nameOf, prototypeChain } from './shared/class.js';
export { getOrCreate, once, unique } from './shared/collections.js';
export { brandClass, sharedKey, sharedState } from './shared/global-state.js';
export { isMap, isObject, isPlainObject, isSet, isThenable, valueTypeOf } from './shared/value-types.js';
export { asEngineValidator, EngineValidator } from './validator/engine-validator.js';
export { Engine } from './validator/engine.js';
export type { MethodChecker } from './validator/method-checker.js';
