import type { JsonSchema } from '../../../core/src/index.js';
import { isObject, schemaOf, type Shape, typesIn } from '../../../core/src/internal.js';
import { splitNull } from './dialect.js';
import { referencesIn, without } from './openapi.js';

/** A schema that @nestjs/swagger made from decorators. */
export interface Documented {
  readonly schema: JsonSchema;
  /**
   * The user gave the type. Otherwise @nestjs/swagger guessed it from the emitted type, and takes every array for an
   * array of strings.
   */
  readonly isTyped: boolean;
}

/** Whether our component describes the same class as the one from @nestjs/swagger, or a class derived from it. */
export type Refines = (ours: string, theirs: string) => boolean;

const combinators = ['$ref', 'allOf', 'anyOf', 'oneOf'];
const structure = [...combinators, 'type', 'items', 'properties', 'discriminator'];
const bounds = [
  ['minimum', 'exclusiveMinimum'],
  ['maximum', 'exclusiveMaximum'],
];

/** Lays what the user wrote over what the constraints say, keyword by keyword. */
export function overlay(ours: Shape, { schema: given, isTyped }: Documented, refines: Refines): Shape {
  const { schema: theirs, nullable = ours.nullable } = splitNull(given);
  return { ...ours, nullable, schema: overlaySchema(ours.schema, theirs, isTyped, refines) };
}

function overlaySchema(ours: JsonSchema, theirs: JsonSchema, isTyped: boolean, refines: Refines): JsonSchema {
  const [ourClasses, theirClasses] = [classesOf(ours), classesOf(theirs)];
  const isSameClass = theirClasses.length === 1 && ourClasses.some((name) => refines(name, theirClasses[0] as string));
  const hasAlternatives = 'oneOf' in theirs || 'anyOf' in theirs;
  if (ourClasses.length > 0) {
    return hasAlternatives || (isTyped && !isSameClass) ? theirs : { ...ours, ...without(theirs, structure) };
  }
  // A named enum or a union of the user's is a type of its own, which our keywords can only narrow.
  if (combinators.some((keyword) => keyword in theirs)) return { ...without(ours, [...structure, 'enum']), ...theirs };

  const [ourTypes, [theirType]] = [typesIn(ours), typesIn(theirs)];
  const isRefined = theirType === 'number' && ourTypes.includes('integer');
  const isGuess = !isTyped && (ourTypes.length > 0 || 'enum' in ours);
  if (isTyped && theirType && ourTypes.length > 0 && !ourTypes.includes(theirType) && !isRefined) {
    if (theirType !== 'integer' || !ourTypes.includes('number')) return theirs;
  }
  const outranked = bounds.filter((pair) => pair.some((keyword) => keyword in theirs)).flat();
  const guessed = [
    ...(isGuess || isRefined ? ['type'] : []),
    // @nestjs/swagger writes `date-time` for every Date, but a constraint may ask for the day alone.
    ...(isGuess && theirs.format === 'date-time' && 'format' in ours ? ['format'] : []),
  ];
  const merged = { ...without(ours, outranked), ...without(theirs, guessed) };
  if (!isObject(ours.items) || !isObject(theirs.items)) return merged;
  const { schema: ourItems, nullable } = splitNull(ours.items as JsonSchema);
  const items = overlaySchema(ourItems, theirs.items as JsonSchema, isTyped, refines);
  return { ...merged, items: nullable && !isTyped ? schemaOf({ schema: items, nullable }) : items };
}

/**
 * The components that a schema refers to directly or through a combinator. Those of its properties and items do not
 * count.
 */
function classesOf(schema: JsonSchema): string[] {
  const parts = [schema, ...combinators.slice(1).flatMap((keyword) => (schema[keyword] ?? []) as JsonSchema[])];
  return referencesIn(parts.map(({ $ref }) => $ref));
}
