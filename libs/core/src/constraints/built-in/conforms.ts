import type { PathSegment } from '../../messages/violation.js';
import { isObject, isThenable } from '../../shared/value-types.js';
import type { ConstraintContext } from '../constraint-validator.js';
import { defineBuiltIn } from '../define-constraint.js';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** The attributes of `Conforms`. */
export interface ConformsOptions {
  /** Any Standard Schema, such as one from zod, valibot or arktype. */
  readonly schema: {
    readonly '~standard': {
      readonly vendor: string;
      readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    };
  };
}

/**
 * Checks the value with a Standard Schema, and leaves it as it is. Each issue is reported at its own path and in the
 * schema's words, which the `message` option does not replace. The schema may be async wherever the caller can wait.
 * @example `save(@Conforms(settingsSchema) settings: Settings)`
 */
export const Conforms = defineBuiltIn<ConformsOptions, 'schema'>({
  name: 'Conforms',
  leading: 'schema',
  checksMembers: true,
  checkParams: ({ schema }) =>
    typeof schema?.['~standard']?.validate === 'function' ? undefined : 'schema must be a Standard Schema',
  isValid: (value, context) => {
    const result = context.params.schema['~standard'].validate(value);
    return isThenable(result)
      ? Promise.resolve(result).then((settled) => report(settled, context))
      : report(result, context);
  },
  // The standard does not say whether a schema is async, but valibot does. Other schemas turn out to be async when they
  // first run.
  isAsync: ({ schema }) => (schema as { async?: unknown }).async === true,
  shownParams: () => ({}),
});

function report({ issues }: SchemaResult, context: ConstraintContext<ConformsOptions>): boolean {
  for (const { message, path = [] } of issues ?? []) context.addViolation({ message, path: segmentsOf(path) });
  return !issues;
}

/** The path ends before a step that has no name, such as a member of a Set. */
function segmentsOf(path: NonNullable<SchemaIssue['path']>): PathSegment[] {
  const segments: PathSegment[] = [];
  for (const step of path) {
    const key = isObject(step) ? step.key : step;
    if (typeof key !== 'string' && typeof key !== 'number') break;
    segments.push(key);
  }
  return segments;
}
