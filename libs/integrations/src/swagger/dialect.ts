import type { JsonSchema } from '../../../core/src/index.js';
import { isObject, typesIn } from '../../../core/src/internal.js';
import { without } from './openapi.js';

/** Rewrites JSON Schema 2020-12 for one version of OpenAPI. */
export type Dialect = (schema: JsonSchema) => JsonSchema;

export function dialectOf(version: string): Dialect {
  return version.startsWith('3.0') ? toOpenApi30 : (schema) => schema;
}

/** Takes null out of a schema, whether it is written as in OpenAPI 3.0 or as in 3.1. */
export function splitNull(schema: JsonSchema): { schema: JsonSchema; nullable: boolean | undefined } {
  const types = typesIn(schema).filter((type) => type !== 'null');
  const [rules, other, ...more] = (schema.anyOf ?? []) as JsonSchema[];
  if (other?.type === 'null' && more.length === 0) {
    return { schema: { ...rules, ...without(schema, ['anyOf']) }, nullable: true };
  }
  if (types.length > 0 && types.length < typesIn(schema).length) {
    return { schema: { ...schema, type: types.length === 1 ? types[0] : types }, nullable: true };
  }
  return { schema: without(schema, ['nullable']), nullable: schema.nullable as boolean | undefined };
}

const keywords30 = new Set(
  (
    '$ref title description type format default enum nullable multipleOf minimum maximum exclusiveMinimum ' +
    'exclusiveMaximum minLength maxLength pattern items minItems maxItems uniqueItems properties required ' +
    'additionalProperties minProperties maxProperties allOf anyOf oneOf not discriminator readOnly writeOnly ' +
    'example externalDocs deprecated xml'
  ).split(' '),
);

function toOpenApi30(given: JsonSchema): JsonSchema {
  if (given.type === 'null') return toOpenApi30({ ...without(given, ['type']), nullable: true, enum: [null] });
  const { schema: rules, nullable } = splitNull(given);
  const schema = withSubschemas(withBound(withBound(rules, 'minimum'), 'maximum'));
  if (nullable !== undefined) schema.nullable = nullable;
  if ('const' in schema) schema.enum = [schema.const];
  if (nullable && Array.isArray(schema.enum)) schema.enum = [...new Set([...schema.enum, null])];
  if (Array.isArray(schema.examples)) schema.example ??= schema.examples[0];
  // In 3.0 `nullable` needs a type beside it, and `$ref` tolerates nothing beside it.
  if (nullable && ('$ref' in schema || 'discriminator' in schema)) schema.type ??= 'object';
  if (schema.type === 'array') schema.items ??= {};
  const conjoin = (part: JsonSchema): unknown => (schema.allOf = [part, ...((schema.allOf ?? []) as unknown[])]);
  if ('$ref' in schema && Object.keys(schema).length > 1) {
    conjoin({ $ref: schema.$ref });
    delete schema.$ref;
  }
  if (Array.isArray(schema.type)) {
    const anyOf = typesIn(schema).map((type) => toOpenApi30({ type, ...(nullable && { nullable }) }));
    if ('anyOf' in schema) conjoin({ anyOf });
    else schema.anyOf = anyOf;
    delete schema.type;
    delete schema.nullable;
  }
  return Object.fromEntries(Object.entries(schema).filter(([key]) => keywords30.has(key) || key.startsWith('x-')));
}

function withSubschemas(given: JsonSchema): JsonSchema {
  // 3.0 lacks `prefixItems` and `patternProperties`. Without them, `items` and `additionalProperties` would apply to
  // too much, so they are dropped too.
  const orphans = [
    ...(given.prefixItems ? ['items'] : []),
    ...(given.patternProperties ? ['additionalProperties'] : []),
  ];
  const schema = without(given, orphans);
  for (const keyword of ['items', 'additionalProperties', 'not']) {
    if (isObject(schema[keyword])) schema[keyword] = toOpenApi30(schema[keyword] as JsonSchema);
  }
  if ((given.not as JsonSchema | undefined)?.type === 'null') schema.not = { enum: [null] };
  for (const keyword of ['allOf', 'anyOf', 'oneOf']) {
    if (Array.isArray(schema[keyword])) schema[keyword] = (schema[keyword] as JsonSchema[]).map(toOpenApi30);
  }
  if (!isObject(schema.properties)) return schema;
  const properties = Object.entries(schema.properties as Record<string, JsonSchema>);
  return { ...schema, properties: Object.fromEntries(properties.map(([key, value]) => [key, toOpenApi30(value)])) };
}

/** 3.0 has one bound on each side, and a flag that makes it exclusive. */
function withBound(schema: JsonSchema, keyword: 'minimum' | 'maximum'): JsonSchema {
  const flag = keyword === 'minimum' ? 'exclusiveMinimum' : 'exclusiveMaximum';
  const { [flag]: exclusive, [keyword]: inclusive } = schema;
  if (typeof exclusive !== 'number') return schema;
  const side = keyword === 'minimum' ? 1 : -1;
  const isLooser = typeof inclusive === 'number' && side * inclusive > side * exclusive;
  return isLooser ? without(schema, [flag]) : { ...schema, [keyword]: exclusive, [flag]: true };
}
