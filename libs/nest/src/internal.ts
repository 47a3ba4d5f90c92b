// What the other libraries need from the Nest library. No entry point exposes it.
export { applicationOf } from './application/application.js';
export { declareCallAdapter } from './calls/call-adapter.js';
export { INTERNAL_ERROR, VALIDATION_FAILED } from './fault-bodies/fault-bodies.js';
export { stateOf } from './faults/exception-state.js';
export { noteFailedCheck } from './faults/failed-check.js';
export { logInvalidEvent, logUnexpected } from './faults/fault-log.js';
export { clientFaultOf } from './faults/fault.js';
export { type ClientArgument, clientArgumentsOf } from './handlers/client-arguments.js';
export { handlerOf } from './handlers/handler-of.js';
export { contentTypeOf, resultStatusOf, routedControllersOf } from './nest-internals/routes.js';
export { type FileField, uploadsAt } from './nest-internals/upload-interceptors.js';
export {
  apiMediaTypesOf,
  apiOperationIdOf,
  apiParametersOf,
  apiPluginOptionsOf,
  apiPropertiesOf,
  type ApiPropertyOptions,
  apiSchemaNameOf,
  isApiPropertyHidden,
} from './nest-internals/swagger-metadata.js';
export type { OpenValidationPipe } from './nest-internals/pipes.js';
export type { PipeReplacement, PipeReplacementFactory, PlacedViolation } from './options/pipe-replacement.js';
export type { DeclaredTypes } from './options/validation.options.js';
export { describeMethod, type MethodDescription } from './reflection/method-description.js';
export { kindOf } from './reflection/method-kind.js';
export { type FoundMethod, methodsOf } from './reflection/method-site.js';
export { transportsOf } from './transports/transports.js';
