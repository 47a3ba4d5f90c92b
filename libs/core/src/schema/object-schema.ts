import type { JsonSchema } from '../constraints/definition.js';
import type { ClassModel } from '../elements/element.js';
import { intersect } from './keywords.js';
import { schemaOf, type Shape } from './shape.js';

/** The objects of one class, under one choice of groups and options. */
export interface ObjectShape {
  readonly model: ClassModel;
  readonly properties: ReadonlyMap<string, Shape>;
  /** The keywords of its class-level constraints. */
  readonly whole: JsonSchema;
  readonly rejectsUnknown: boolean;
  /** What an index signature asks of the keys that are not declared properties. */
  readonly otherKeys?: JsonSchema;
  /** What the index signatures ask of the keys that match their patterns. */
  readonly keyPatterns?: Readonly<Record<string, JsonSchema>>;
  /** It describes a result, which has the properties under their own names. */
  readonly isResult: boolean;
  /** It describes a result that is stripped, so that no other property goes out. */
  readonly dropsUnknown: boolean;
  readonly isPartial: boolean;
  /** Groups, `partial` or path rules make it differ from the class as it is written. */
  readonly isVariant: boolean;
}

export function objectSchema({
  model,
  properties,
  whole,
  rejectsUnknown,
  otherKeys,
  keyPatterns,
}: ObjectShape): JsonSchema {
  if (model.isAlias) return whole;
  const required = [...properties].filter(([, { optional }]) => !optional).map(([key]) => key);
  return intersect(
    {
      type: 'object',
      properties: Object.fromEntries([...properties].map(([key, shape]) => [key, schemaOf(shape)])),
      ...(required.length > 0 && { required }),
      ...(keyPatterns && { patternProperties: keyPatterns }),
      ...(otherKeys && { additionalProperties: otherKeys }),
      ...(rejectsUnknown && { additionalProperties: false }),
    },
    whole,
  );
}
