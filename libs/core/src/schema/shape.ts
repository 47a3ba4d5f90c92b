import type { JsonSchema } from '../constraints/definition.js';
import { intersect, isEmptySchema, typesIn } from './keywords.js';

/**
 * What an element accepts. Null and absence are kept apart from the schema, since most constraints pass them whatever
 * their keywords.
 */
export interface Shape {
  /** For the values other than null. */
  readonly schema: JsonSchema;
  readonly nullable: boolean;
  readonly optional: boolean;
  /** False if it may accept more than the constraints do, so that it must not be negated. */
  readonly exact: boolean;
  /** Set where a client may also send the value as one string. */
  readonly asText?: TextForm;
}

/** A list with a separator, as for `Split`, or else JSON text. */
export interface TextForm {
  readonly separator?: string;
}

export const anything: Shape = { schema: {}, nullable: true, optional: true, exact: true };

/** Stands for a rule that JSON Schema cannot express. */
export const unknowable: Shape = { ...anything, exact: false };

export function allOf(shapes: readonly Shape[]): Shape {
  const schemas = shapes.map(({ schema }) => schema);
  return {
    // Beside `@Null()` no other keyword matters.
    schema: schemas.find(({ type }) => type === 'null') ?? schemas.reduce(intersect, {}),
    nullable: shapes.every(({ nullable }) => nullable),
    optional: shapes.every(({ optional }) => optional),
    exact: shapes.every(({ exact }) => exact),
  };
}

export function anyOf(shapes: readonly Shape[]): Shape {
  const schemas = shapes.map(({ schema }) => schema);
  const schema = schemas.some(isEmptySchema) ? {} : { anyOf: schemas };
  return { ...anything, schema, exact: shapes.every(({ exact }) => exact) };
}

export function not({ schema, exact }: Shape): Shape {
  return exact ? { ...anything, schema: { not: schema } } : unknowable;
}

/** Keywords that can refuse null. All others ignore the values of types that they are not about. */
const typeless = ['$ref', 'const', 'allOf', 'anyOf', 'oneOf', 'not', 'if'];

/** The schema of a shape's values, null included. */
export function schemaOf({ schema, nullable, asText }: Pick<Shape, 'schema' | 'nullable' | 'asText'>): JsonSchema {
  if (asText && !isEmptySchema(schema)) return schemaOf({ schema: orText(schema, asText), nullable });
  if (!nullable) return refusesNull(schema) ? schema : intersect(schema, { not: { type: 'null' } });
  if (schema.type === 'null') return schema;
  const { default: fallback, ...rules } = schema;
  if (typeless.some((keyword) => keyword in schema)) {
    return { anyOf: [rules, { type: 'null' }], ...('default' in schema && { default: fallback }) };
  }
  const withNull = (values: readonly unknown[], added: unknown): unknown[] => [...new Set([...values, added])];
  return {
    ...schema,
    ...('type' in schema && { type: withNull(typesIn(schema), 'null') }),
    ...(Array.isArray(schema.enum) && { enum: withNull(schema.enum, null) }),
  };
}

function orText(schema: JsonSchema, { separator }: TextForm): JsonSchema {
  const isAnnotation = ([keyword]: [string, unknown]): boolean => ['default', 'description'].includes(keyword);
  const rules = Object.fromEntries(Object.entries(schema).filter((entry) => !isAnnotation(entry)));
  const content = separator === undefined && { contentMediaType: 'application/json', contentSchema: rules };
  return {
    anyOf: [rules, { type: 'string', ...content }],
    ...Object.fromEntries(Object.entries(schema).filter(isAnnotation)),
  };
}

function refusesNull(schema: JsonSchema): boolean {
  if ('type' in schema) return !typesIn(schema).includes('null');
  if (Array.isArray(schema.enum)) return !schema.enum.includes(null);
  if (Array.isArray(schema.allOf) && (schema.allOf as JsonSchema[]).some(refusesNull)) return true;
  const alternatives = (schema.anyOf ?? schema.oneOf) as JsonSchema[] | undefined;
  return '$ref' in schema || (alternatives?.every(refusesNull) ?? false);
}
