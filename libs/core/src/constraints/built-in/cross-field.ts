import { isDate, isObject } from '../../shared/value-types.js';
import { defineBuiltIn } from '../define-constraint.js';
import { checkFlag, isNumeric, isStringList, type Problem } from './support/attributes.js';
import { areDeeplyEqual } from './support/deep-equality.js';
import { compareDecimals, toDecimal } from './support/exact-decimal.js';
import { timeOf } from './support/iso-time.js';

/** The attributes of a constraint across fields. */
export interface FieldsOptions {
  /** Names of properties on a class, and of parameters on a method. */
  readonly fields: readonly string[];
}

/** The attributes of `Ordered`. */
export interface OrderedOptions extends FieldsOptions {
  /** Refuses equal values. Default false. */
  readonly strict?: boolean;
}

const fieldsOf = ({ fields }: FieldsOptions): readonly string[] => fields;
const read = (owner: object, field: string): unknown => (owner as Record<string, unknown>)[field];
const isAbsent = (value: unknown): boolean => value === null || value === undefined;

function checkFields({ fields }: FieldsOptions): Problem {
  if (!isStringList(fields) || fields.length < 2) return 'fields must list two or more names';
  return new Set(fields).size === fields.length ? undefined : 'fields lists a name twice';
}

/**
 * Requires fields in ascending order, and reports at the later one. It skips absent fields. Dates and ISO strings
 * compare as times, numbers and decimal strings as numbers, and other strings by code unit; any other pair fails.
 * @example `@Ordered(['start', 'end']) class Stay { … }`
 */
export const Ordered = defineBuiltIn<OrderedOptions, 'fields'>({
  name: 'Ordered',
  leading: 'fields',
  publicParams: ['fields', 'strict'],
  fields: fieldsOf,
  checkParams: (params) => checkFields(params) ?? checkFlag('strict', params.strict),
  isValid: (owner, context) => {
    if (!isObject(owner)) return false;
    const { fields, strict } = context.params;
    let valid = true;
    let other: string | undefined;
    let earlier: unknown;
    for (const field of fields) {
      const value = read(owner, field);
      if (isAbsent(value)) continue;
      const order = other === undefined ? -1 : compare(earlier, value);
      if (!(strict ? order < 0 : order <= 0)) {
        context.addViolation({ path: [field], params: { other } });
        valid = false;
      }
      other = field;
      earlier = value;
    }
    return valid;
  },
  messageVariant: ({ strict }) => (strict ? 'strict' : undefined),
});

/**
 * Requires fields to equal the first, and reports at those that differ. The comparison is deep, and an absent field
 * matches only an absent one.
 * @example `@FieldsMatch(['password', 'repeated']) class SignUp { … }`
 */
export const FieldsMatch = defineBuiltIn<FieldsOptions, 'fields'>({
  name: 'FieldsMatch',
  leading: 'fields',
  publicParams: ['fields'],
  fields: fieldsOf,
  checkParams: checkFields,
  isValid: (owner, context) => {
    if (!isObject(owner)) return false;
    const [other = '', ...rest] = context.params.fields;
    const expected = read(owner, other) ?? null;
    const differing = rest.filter((field) => !areDeeplyEqual(expected, read(owner, field) ?? null));
    for (const field of differing) context.addViolation({ path: [field], params: { other } });
    return differing.length === 0;
  },
});

/**
 * Requires one of the fields to be neither null nor undefined. It reports at the object, or at `<cross-parameter>`.
 * @example `@AtLeastOneOf(['email', 'phone']) class Contact { … }`
 */
export const AtLeastOneOf = defineBuiltIn<FieldsOptions, 'fields'>({
  name: 'AtLeastOneOf',
  leading: 'fields',
  publicParams: ['fields'],
  fields: fieldsOf,
  checkParams: checkFields,
  test:
    ({ fields }) =>
    (owner) =>
      isObject(owner) && fields.some((field) => !isAbsent(read(owner, field))),
  jsonSchema: ({ fields }) => ({
    anyOf: fields.map((field) => ({ required: [field], properties: { [field]: { not: { type: 'null' } } } })),
  }),
});

/** Negative, zero or positive, as `a` comes before, with or after `b`; NaN where they cannot be compared. */
function compare(a: unknown, b: unknown): number {
  if (isNumeric(a) && isNumeric(b)) return compareNatively(a, b);
  const elapsed = timeOf(a) - timeOf(b);
  if (!Number.isNaN(elapsed) || isDate(a) || isDate(b)) return elapsed;
  const [first, second] = [toDecimal(a), toDecimal(b)];
  if (first && second) return compareDecimals(first, second);
  return typeof a === 'string' && typeof b === 'string' ? compareNatively(a, b) : NaN;
}

function compareNatively<T extends string | number | bigint>(a: T, b: T): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a <= b ? 0 : NaN;
}
