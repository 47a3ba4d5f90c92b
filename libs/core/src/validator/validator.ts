import type { ViolationList } from '../messages/violation.js';
import type { ConstraintMapping } from '../declarations/mapping.js';
import type { Class } from '../shared/class.js';
import type { ClassDescriptor } from './describe.js';
import type { CallOptions, ValidateOptions } from './options.js';

/**
 * Checks objects and method calls. Get one from `createValidator`, or inject this class.
 * @example `const violations = await validator.validate(body, { type: CreateUser });`
 */
export abstract class Validator {
  /** The violations of an object, none if it is valid. It waits for async validators. */
  abstract validate(value: unknown, options?: ValidateOptions): Promise<ViolationList>;

  /** The violations of an object, at once. It throws `ConstraintDeclarationError` if it meets an async validator. */
  abstract validateSync(value: unknown, options?: ValidateOptions): ViolationList;

  /** Checks one property, without cascading. */
  abstract validateProperty(object: object, key: string, options?: ValidateOptions): Promise<ViolationList>;

  /** Checks a value as if it were the property `key` of a `type`, without cascading. */
  abstract validateValue(type: Class, key: string, value: unknown, options?: CallOptions): Promise<ViolationList>;

  /** Checks the arguments of a call, without calling the method. */
  abstract validateParameters(
    object: object,
    method: string,
    args: readonly unknown[],
    options?: CallOptions,
  ): Promise<ViolationList>;

  /** Checks a value as if the method had returned it. */
  abstract validateReturnValue(
    object: object,
    method: string,
    value: unknown,
    options?: CallOptions,
  ): Promise<ViolationList>;

  /** Frozen descriptors of every property, class and method constraint. */
  abstract describe(type: Class): ClassDescriptor;

  /** Replaces all the mappings at once. Running calls finish on the old ones, which also stay if the new are faulty. */
  abstract setMappings(mappings: readonly ConstraintMapping[]): void;
}
