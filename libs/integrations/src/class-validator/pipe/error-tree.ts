import { ValidationError, type ValidatorOptions } from 'class-validator';
import { detailsOf } from '../../../../core/src/internal.js';
import type { PlacedViolation } from '../../../../nest/src/internal.js';

/** Builds what class-validator's `validate` returns. */
export class ErrorTree {
  readonly errors: ValidationError[] = [];

  at(path: readonly string[]): ValidationError {
    let error = { children: this.errors } as ValidationError;
    for (const property of path) {
      const siblings = error.children as ValidationError[];
      const known = siblings.find((sibling) => sibling.property === property);
      error = known ?? Object.assign(new ValidationError(), { property, children: [] });
      if (!known) siblings.push(error);
    }
    return error;
  }
}

/** Violations as an `exceptionFactory` expects them. No `target` is set, since it may hold a `@Sensitive` value. */
export function toValidationErrors(
  violations: readonly PlacedViolation[],
  options: ValidatorOptions,
): ValidationError[] {
  const tree = new ErrorTree();
  for (const { violation, path, showsValue } of violations) {
    const { code, message, payload, invalidValue } = violation;
    // class-validator reports a failing member of a collection at the property, which its message names.
    const named = detailsOf(violation)?.namedProperty;
    const place = named === undefined ? path : path.slice(0, path.lastIndexOf(named) + 1 || path.length);
    const error = tree.at(place);
    if (showsValue && options.validationError?.value !== false && place.length === path.length)
      error.value ??= invalidValue;
    if (code === 'UnknownProperty') {
      error.constraints = { whitelistValidation: `property ${error.property} should not exist` };
    } else if (named === undefined) {
      error.constraints = { ...error.constraints, [code]: `${error.property} ${message}` };
    } else {
      // class-validator runs `@IsDefined` first, and then the decorators from the bottom up.
      const { isDefined, ...others } = error.constraints ?? {};
      error.constraints = { ...(isDefined !== undefined && { isDefined }), [code]: message, ...others };
    }
    if (options.stopAtFirstError) error.constraints = Object.fromEntries(Object.entries(error.constraints).slice(0, 1));
    if (payload !== undefined) error.contexts = { ...error.contexts, [code]: payload };
  }
  return tree.errors;
}
