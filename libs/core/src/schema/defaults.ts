import { shapeOf } from '../binding/class-shape.js';
import type { JsonSchema } from '../constraints/definition.js';
import type { Class } from '../shared/class.js';

/** The properties that binding fills in when they are absent, each with its `default` keyword if it can have one. */
export function defaultsOf(type: Class): Map<string, JsonSchema> {
  const { create, presets } = shapeOf(type);
  const [first, second] = [create(), create()];
  // A value that differs between two instances, such as a random id, is not published as a default.
  const isFixed = (key: string): boolean =>
    isLiteral(first[key]) && isLiteral(second[key]) && JSON.stringify(first[key]) === JSON.stringify(second[key]);
  return new Map(presets.map((key) => [key, isFixed(key) ? { default: first[key] } : {}]));
}

function isLiteral(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isLiteral);
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
