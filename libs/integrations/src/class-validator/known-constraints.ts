import { type JsonSchema, Pattern, type ValueType } from '../../../core/src/index.js';
import { dataOf, intersect, typeKeywords, typesIn } from '../../../core/src/internal.js';
import type { Decoration } from './validator-metadata.js';

/** What one of class-validator's own decorators says of a value. Its verdict always comes from its own code. */
export interface KnownConstraint {
  /** The only type that it accepts. */
  readonly type?: ValueType;
  readonly keywords?: (constraints: readonly unknown[]) => JsonSchema;
}

const anyButNull = ['string', 'number', 'boolean', 'array', 'object'];

const of = (type: ValueType, keywords?: KnownConstraint['keywords']): KnownConstraint => ({ type, keywords });
const formatted = (format: string): KnownConstraint => of('string', () => ({ format }));

function among(values: unknown): JsonSchema {
  const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
  if (!Array.isArray(values) || values.length === 0 || !values.every(isScalar)) return {};
  const types = [...new Set(values.map((value) => typeof value))];
  return { type: types.length === 1 ? types[0] : types, enum: [...new Set(values)] };
}

function pattern([given, modifiers]: readonly unknown[]): JsonSchema {
  const regexp = new RegExp(given as string, typeof given === 'string' ? (modifiers as string) : undefined);
  const { definition, params } = dataOf(Pattern(regexp));
  return (typeof definition.jsonSchema === 'function' && definition.jsonSchema(params, 'string')) || {};
}

const plainStrings =
  'isString isNumberString isBooleanString isDateString isIso8601 isDecimal isCurrency isPort isByteLength isAlpha ' +
  'isAlphanumeric isAscii isBase64 isCreditCard isFqdn isHexadecimal isHexColor isIp isJson isJwt isLowercase ' +
  'isMilitaryTime isMobilePhone isMongoId isOctal isPhoneNumber isPostalCode isStrongPassword isUppercase isUrl ' +
  'contains notContains';

const known = new Map<string, KnownConstraint>([
  ...plainStrings.split(' ').map((name) => [name, of('string')] as const),
  ...Object.entries<KnownConstraint>({
    isDefined: { keywords: () => ({ type: anyButNull }) },
    isNotEmpty: { keywords: () => ({ type: anyButNull, minLength: 1 }) },
    isObject: { keywords: () => ({ type: 'object' }) },
    isNotEmptyObject: { keywords: () => ({ type: 'object', minProperties: 1 }) },
    isIn: { keywords: ([values]) => among(values) },
    isEnum: { keywords: ([, values]) => among(values) },
    equals: { keywords: among },
    isBoolean: of('boolean'),
    isDate: of('date'),
    minDate: of('date'),
    maxDate: of('date'),
    isInt: of('integer'),
    isNumber: of('number'),
    isDivisibleBy: of('number'),
    isPositive: of('number', () => ({ exclusiveMinimum: 0 })),
    isNegative: of('number', () => ({ exclusiveMaximum: 0 })),
    min: of('number', ([minimum]) => ({ minimum })),
    max: of('number', ([maximum]) => ({ maximum })),
    isLength: of('string', ([minLength, maxLength]) => ({ minLength, maxLength })),
    minLength: of('string', ([minLength]) => ({ minLength })),
    maxLength: of('string', ([maxLength]) => ({ maxLength })),
    matches: of('string', pattern),
    isEmail: formatted('email'),
    isUuid: formatted('uuid'),
    isRFC3339: formatted('date-time'),
    isArray: of('array'),
    arrayContains: of('array'),
    arrayNotContains: of('array'),
    arrayUnique: of('array'),
    arrayNotEmpty: of('array', () => ({ minItems: 1 })),
    arrayMinSize: of('array', ([minItems]) => ({ minItems })),
    arrayMaxSize: of('array', ([maxItems]) => ({ maxItems })),
  }),
]);

export function knownConstraint(name: string | undefined): KnownConstraint | undefined {
  return known.get(name ?? '');
}

/**
 * The decorator's JSON Schema keywords. A `type` keyword also makes the value required, as nearly all of
 * class-validator's decorators do.
 */
export function decorationKeywordsOf(decoration: Decoration): JsonSchema | undefined {
  const keywords = valueKeywords(decoration);
  if (!keywords || !decoration.each) return keywords;
  return { items: intersect({}, keywords), ...('type' in keywords && { type: anyButNull }) };
}

/** The type that the decorator demands of a value, or under `each` of a member. */
export function demandedType(decoration: Decoration): ValueType | undefined {
  const [only, ...others] = typesIn(valueKeywords(decoration) ?? {});
  const ofChoices = others.length === 0 && only !== 'object' ? (only as ValueType | undefined) : undefined;
  return knownConstraint(decoration.name)?.type ?? ofChoices;
}

function valueKeywords({ name, constraints = [] }: Decoration): JsonSchema | undefined {
  const { type, keywords } = knownConstraint(name) ?? {};
  return (type ?? keywords) && { ...(type && typeKeywords([type])), ...keywords?.(constraints) };
}
