import { conjunction, type Code, js } from '../../../codegen/code.js';
import type { InlineScope } from '../../definition.js';
import type { Bounds } from './attributes.js';

/** Uses `expression` where the value is a number, and the built-in's own test for anything else. */
export function forNumber({ value, type, fallback }: InlineScope, expression: Code): Code {
  if (type === 'number' || type === 'integer') return js`(${expression})`;
  return type === undefined ? js`(typeof ${value} === 'number' ? ${expression} : ${fallback})` : fallback;
}

/** Uses `expression` where the value is a string, and fails anything else. */
export function forString({ value, type }: InlineScope, expression: Code): Code {
  return type === 'string' ? js`(${expression})` : js`(typeof ${value} === 'string' && (${expression}))`;
}

/** Uses `expression` where the value is a string or an array, and the built-in's own test for anything else. */
export function forLength({ value, type, fallback }: InlineScope, expression: Code): Code {
  if (type === 'string' || type === 'array') return js`(${expression})`;
  return js`(typeof ${value} === 'string' || Array.isArray(${value}) ? ${expression} : ${fallback})`;
}

export function within(scope: InlineScope, subject: Code, { min, max }: Bounds<number | bigint>): Code {
  return conjunction([
    ...(min === undefined ? [] : [js`${subject} >= ${scope.constant(min)}`]),
    ...(max === undefined ? [] : [js`${subject} <= ${scope.constant(max)}`]),
  ]);
}
