import type { JsonSchema } from '../constraints/definition.js';
import { toList, unique } from '../shared/collections.js';
import type { CheckedType } from '../shared/value-types.js';

const jsonTypes: Readonly<Record<CheckedType, JsonSchema>> = {
  string: { type: 'string' },
  number: { type: 'number' },
  integer: { type: 'integer' },
  bigint: { type: 'integer' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  array: { type: 'array' },
  object: { type: 'object' },
};

/** How values of these types are written in JSON. */
export function typeKeywords(types: readonly CheckedType[]): JsonSchema {
  if (types.length === 1) return jsonTypes[types[0] as CheckedType];
  const names = unique(types.map((type) => jsonTypes[type].type));
  return typeKeyword(names.filter((name) => name !== 'integer' || !names.includes('number')));
}

function typeKeyword(names: readonly unknown[]): JsonSchema {
  return names.length === 0 ? { not: {} } : { type: names.length === 1 ? names[0] : names };
}

export function typesIn(schema: JsonSchema): readonly string[] {
  return toList(schema.type as string | string[] | undefined);
}

export function isEmptySchema(schema: JsonSchema): boolean {
  return Object.keys(schema).length === 0;
}

/** Keywords that depend on one another, so that each family must stay together in one schema. */
const families = [
  ['if', 'then', 'else'],
  ['properties', 'patternProperties', 'additionalProperties'],
  ['prefixItems', 'items'],
  ['contains', 'minContains', 'maxContains'],
];

/** The schema of the values that both accept, as flat as it can be. */
export function intersect(first: JsonSchema, second: JsonSchema): JsonSchema {
  const merged = { ...first };
  const apart: JsonSchema = {};
  for (const [keyword, value] of Object.entries(second)) {
    if (value === undefined) continue;
    const family = families.find((members) => members.includes(keyword)) ?? [];
    const hasKin = [first, second].some((side) => family.some((kin) => kin !== keyword && kin in side));
    const clashes = hasKin && family.some((kin) => kin in first);
    const joined = keyword in first ? join(keyword, first[keyword], value) : value;
    if (clashes || joined === undefined) apart[keyword] = value;
    else merged[keyword] = joined;
  }
  return isEmptySchema(apart) ? merged : { ...merged, allOf: [...toList(merged.allOf), apart] };
}

/** One value of the keyword that demands what both values do, or undefined if there is none. */
function join(keyword: string, first: unknown, second: unknown): unknown {
  if (JSON.stringify(first) === JSON.stringify(second)) return first;
  if (typeof first === 'number' && typeof second === 'number') {
    if (/^(min|exclusiveMin)/.test(keyword)) return Math.max(first, second);
    if (/^(max|exclusiveMax)/.test(keyword)) return Math.min(first, second);
  }
  if (keyword === 'required' || keyword === 'allOf') return unique([...toList(first), ...toList(second)]);
  if (keyword === 'type') return commonTypes(toList(first), toList(second));
  const holdsSchemas = ['items', 'additionalProperties', 'propertyNames'].includes(keyword);
  return holdsSchemas && typeof first === 'object' && typeof second === 'object'
    ? intersect(first as JsonSchema, second as JsonSchema)
    : undefined;
}

function commonTypes(first: readonly unknown[], second: readonly unknown[]): unknown {
  const admits = (names: readonly unknown[], name: unknown): boolean =>
    names.includes(name) || (name === 'integer' && names.includes('number'));
  const common = unique([...first, ...second]).filter((name) => admits(first, name) && admits(second, name));
  return typeKeyword(common).type;
}
