import type { JsonSchema } from '../constraints/definition.js';
import type { Use } from '../elements/element.js';
import type { CheckedType } from '../shared/value-types.js';
import { intersect, typeKeywords, typesIn } from './keywords.js';
import { anything, type Shape } from './shape.js';

/** What an element is known to hold. A Map is written as a JSON object. */
export type Held = CheckedType | 'map' | undefined;

const jsonTypesButNull = ['string', 'number', 'boolean', 'array', 'object'];

export function checkShape(use: Use, held: Held): Shape {
  const { accepts, exactKeywords, onlyNullFails = false } = use.definition;
  const given = keywordsOf(use, held);
  const isNumber = held === 'number' || held === 'integer';
  const isExpressed = exactKeywords === 'forNumbers' ? isNumber : exactKeywords === true;
  return {
    ...anything,
    ...presenceOf(use, given ?? {}),
    schema: intersect(acceptedKeywords(accepts, held), withoutPresence(given ?? {})),
    exact: onlyNullFails || (isExpressed && given !== undefined),
  };
}

export function keywordsOf({ definition: { jsonSchema, builtIn }, params }: Use, held: Held): JsonSchema | undefined {
  const type = held === 'map' ? 'array' : held === 'object' && !builtIn ? undefined : held;
  const keywords = typeof jsonSchema === 'function' ? jsonSchema(params, type) : jsonSchema;
  if (!keywords || held !== 'map') return keywords;
  const { minItems, maxItems, ...others } = keywords;
  return intersect(others, { minProperties: minItems, maxProperties: maxItems });
}

/** The `type` that a constraint adds by accepting only some types. */
export function acceptedKeywords(accepts: readonly CheckedType[] | undefined, held: Held): JsonSchema {
  const equivalent = held === 'map' ? 'array' : held === 'integer' ? 'number' : held;
  const isImplied = accepts?.some((type) => type === held || type === equivalent);
  return !accepts || isImplied ? {} : typeKeywords(accepts);
}

/**
 * Whether null and undefined pass. A built-in's pure test is simply called. Users' code must not run here, so for a
 * custom constraint its keywords decide.
 */
function presenceOf({ definition, params }: Use, keywords: JsonSchema): Partial<Shape> {
  if (!definition.validatesNull) return {};
  const test = definition.test?.(params);
  if (test) return { nullable: test(null), optional: test(undefined) };
  const isRequired = 'type' in keywords && !typesIn(keywords).includes('null');
  return { nullable: !isRequired && !forbidsNull(keywords), optional: !isRequired };
}

function forbidsNull(keywords: JsonSchema): boolean {
  return JSON.stringify(keywords.not) === '{"type":"null"}';
}

/** Leaves out the keywords that say nothing but "not null", which the shape records by itself. */
function withoutPresence(keywords: JsonSchema): JsonSchema {
  const admitsEveryType = jsonTypesButNull.every((type) => typesIn(keywords).includes(type));
  const [onlyType, ...otherTypes] = typesIn(keywords);
  return {
    ...keywords,
    type: admitsEveryType ? undefined : otherTypes.length === 0 ? onlyType : keywords.type,
    not: forbidsNull(keywords) ? undefined : keywords.not,
  };
}
