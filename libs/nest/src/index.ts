export * from '../../core/src/index.js';
export type { MethodInterceptor, MethodInvocation } from './calls/advice.js';
export { attachValidator, withoutValidation } from './interception/attach-validator.js';
export type { ValidatedOptions } from './reflection/validated-metadata.js';
export { useDeclaredTypes } from './application/declared-types.js';
export { SkipValidation, Validated } from './application/validated.decorator.js';
export { ValidationPostProcessor } from './start-up/validation.post-processor.js';
export { ValidationInterceptor } from './start-up/validation.interceptor.js';
export { ConstraintViolationException } from './faults/constraint-violation.exception.js';
export { ConstraintViolationFilter } from './filters/constraint-violation.filter.js';
export type { ValidationProblem } from './fault-bodies/fault-bodies.js';
export type { FaultError } from './fault-bodies/fault-errors.js';
export type { FaultFormat, FaultOptions } from './faults/fault-options.js';
export { RequestMemo } from './request/request-memo.js';
export { ValidationModule } from './validation.module.js';
export type {
  Advice,
  ValidationModuleAsyncOptions,
  ValidationModuleOptions,
  ValidationOptionsFactory,
} from './options/validation.options.js';
