// What the other libraries of this package need from core. No entry point exposes it.
export { type Binder, bindingProblems, createBinder } from './binding/binder.js';
export { shapeOf } from './binding/class-shape.js';
export { type CopyOrigin, createResultStripper, type ResultStripper } from './binding/stripping/index.js';
export { converters } from './binding/converters.js';
export { isIndexKey } from './binding/text.js';
export { copyData } from './binding/copy-data.js';
export { leavesMarkers, restoreSent } from './binding/restore-sent.js';
export type { InputFormat } from './binding/plan.js';
export { auditShortcut } from './checks/audit-shortcut.js';
export { cleaningProblems } from './checks/cleaning-problems.js';
export { excludedProperties } from './checks/dropped-input.js';
export { warningsOf } from './checks/element-warnings.js';
export { unusedGroups } from './checks/group-warnings.js';
export { inspectElements, inspectMethod, isKnownAsync } from './checks/inspection.js';
export { lostTypeWarnings } from './checks/lost-type-warnings.js';
export { GraphQuery, ReachQuery } from './checks/reach-query.js';
export { asksToReject, asksToStrip, asksToStripResult, saysStrip } from './checks/unknown-properties.js';
export { missingCascade, missingCascades } from './checks/missing-cascades.js';
export { SharedInspection } from './checks/shared-inspection.js';
export { join, js, noCode } from './codegen/code.js';
export { SourceBuilder } from './codegen/source-builder.js';
export { parseJson } from './constraints/built-in/support/json-text.js';
export { dataOf, isConstraint } from './constraints/constraint.js';
export { createConstraint } from './constraints/create-constraint.js';
export { type AnyConstraintFactory, definitionOf } from './constraints/define-constraint.js';
export type { Definition } from './constraints/definition.js';
export { typeDefinition } from './constraints/structure/types.js';
export { type AdaptedCascade, adaptedValid } from './constraints/structure/valid.js';
export { tokenName, validatorReferenceOf } from './constraints/structure/validators.js';
export {
  declaringPrototypeOf,
  findDeclarations,
  methodDeclarationsOf,
  onMethodConstraint,
} from './declarations/declarations.js';
export type { DeclaredType, Presence } from './declarations/declared-type.js';
export { emittedMetadata, levelsOf, recordedMetadata } from './declarations/lineage.js';
export type { Adapter, AdapterRules, DeclaredProperties, PrepareInput, RuleSource } from './declarations/mapping.js';
export { declaresInjections, injectProperty, isInjectable, needsInjection } from './declarations/nest-conventions.js';
export {
  chosenByInput,
  type InputDecoration,
  inputDecorationsOn,
  type TransformerStore,
  type TypeDecoration,
  typeDecorationsOn,
  typeNamedBy,
} from './declarations/transformer-store.js';
export type {
  ClassEntry,
  MethodEntry,
  PropertyEntry,
  TypeEntry,
  TypeTable,
  TypeUse,
} from './declarations/type-table.js';
export type { EntityKnowledge } from './declarations/typeorm/entity-presence.js';
export { isEntity } from './declarations/typeorm/store.js';
export {
  cascades,
  cascadesOf,
  declaredTypeOf,
  elementsOf,
  impliedTypeOf,
  methodElements,
  targetsOf,
} from './elements/element-queries.js';
export type {
  CascadeNode,
  ClassModel,
  Element,
  ElementNode,
  InputParameter,
  MethodModel,
  UnknownProperties,
  Use,
  ValidatorReference,
} from './elements/element.js';
export { isJudgedByRules, isTypeLost } from './elements/lost-type.js';
export { userClassOf } from './elements/resolve-cascade.js';
export { resolveElement } from './elements/resolve-element.js';
export { valueClassFor } from './elements/value-classes.js';
export type { DeclarationProblem, DeclarationWarning } from './errors/constraint-declaration.error.js';
export { canonicalGroup, everyGroup, noGroup, type SimpleGroup } from './groups/group.js';
export { groupsKey, matchesGroups } from './groups/selection.js';
export { groupsProblem } from './groups/sequence-problem.js';
export { shorten } from './messages/display.js';
export { detailsOf } from './messages/reported-violation.js';
export { followCascade } from './model/cascade.js';
export { Catalog } from './model/catalog.js';
export { constrainedStream, inputElementsOf } from './model/method-model.js';
export { ProjectTypes } from './model/project-types.js';
export { markApplicationKey, markApplicationValue } from './model/provenance.js';
export { checksThatRun, nodesThatRun, passesOf } from './model/running-constraints.js';
export { resultElementOf } from './model/result-element.js';
export { otherKeysOf } from './model/structure-model.js';
export { type CallSettings, type Environment, type Failure, isPending, type Outcome } from './runtime/call.js';
export { bigIntKeywords } from './schema/element-shape.js';
export { intersect, isEmptySchema, typeKeywords, typesIn } from './schema/keywords.js';
export { objectSchema, type ObjectShape } from './schema/object-schema.js';
export { SchemaWriter } from './schema/schema-writer.js';
export { allOf, anything, schemaOf, type Shape } from './schema/shape.js';
export {
  type AnyFunction,
  type Class,
  classChain,
  classOf,
  isClass,
  isRootPrototype,
  looksLikeDto,
  memberDescriptor,
  nameOf,
  prototypeChain,
} from './shared/class.js';
export { graphqlFieldOf, loadGraphqlFields } from './declarations/graphql/store.js';
export { NestedWork } from './shared/nested-work.js';
export { addNew, BoundedCache, getOrCreate, once, unique } from './shared/collections.js';
export { brandClass, sharedKey, sharedState } from './shared/global-state.js';
export { asSentText, readFromText } from './shared/sent-text.js';
export { Unconvertible } from './shared/unconvertible.js';
export { isMap, isObject, isPlainObject, isSet, isThenable, valueTypeOf, valueTypes } from './shared/value-types.js';
export { asEngineValidator, EngineValidator } from './validator/engine-validator.js';
export { defaultTypes } from './validator/default-types.js';
export { Engine } from './validator/engine.js';
export type { MethodChecker } from './validator/method-checker.js';
export { isClientStatus } from './messages/status.js';
export type { ReportOnlyPart } from './groups/selection.js';
export { isSimpleGroup } from './groups/group.js';
export { declareContract, implementContract, methodLevelsOf } from './declarations/contracts.js';
export { isConstrainedByContract } from './model/method-declarations.js';
