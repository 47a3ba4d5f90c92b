import type { ViolationList } from '../messages/violation.js';
import type { Class } from '../shared/class.js';
import type { ValidateOptions } from './options.js';
import { Validator } from './validator.js';

/** The options of `validateEach`. */
export interface ValidateEachOptions<T extends object = object> extends ValidateOptions {
  /** The class of a row. */
  readonly type: Class<T>;
  /** The rows hold text, as those of a CSV file do. Default false, which reads them as JSON. */
  readonly text?: boolean;
}

/** What `validateEach` found for one row. */
export interface ValidatedRow<T> {
  /** The row as an instance of the class, converted and cleaned. Only without violations is it sure to be a `T`. */
  readonly value: T;
  /** Empty for a valid row. Paths start at the row. */
  readonly violations: ViolationList;
}

/**
 * A `Validator` that also checks many rows at once. `createValidator` gives one, and it can be injected.
 * @example `const results = await validator.validateEach(records, { type: Customer, text: true });`
 */
export abstract class RowValidator extends Validator {
  // The method is not on `Validator`, because users' own implementations and mocks of that type lack it.
  /**
   * Converts each row to the class and checks it, and gives the results in the same order. A batch validator is called
   * once for all rows. `failFast` and `limits.maxViolations` count per row.
   */
  abstract validateEach<T extends object>(
    rows: Iterable<unknown>,
    options: ValidateEachOptions<T>,
  ): Promise<ValidatedRow<T>[]>;
}
