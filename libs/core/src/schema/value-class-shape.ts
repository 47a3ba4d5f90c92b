import type { JsonSchema } from '../constraints/definition.js';
import type { ValueClass } from '../elements/value-classes.js';
import { intersect, typesIn } from './keywords.js';
import type { Shape } from './shape.js';

const numericBounds = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'];

/**
 * The shape of a value type. `unwrapped` comes from the element's constraints. They describe the unwrapped value, and
 * not the input that `parse` takes, so only their numeric bounds carry over to that input.
 */
export function valueClassShape({ parse, jsonSchema }: ValueClass, unwrapped: Shape): Shape {
  if (!parse) return { ...unwrapped, exact: false, schema: jsonSchema ?? unwrapped.schema };
  const sent: JsonSchema = jsonSchema ?? { type: ['string', 'number'] };
  const takesNumbers = typesIn(sent).some((type) => type === 'number' || type === 'integer');
  const bounds = Object.entries(unwrapped.schema).filter(
    ([keyword]) => takesNumbers && numericBounds.includes(keyword),
  );
  return { ...unwrapped, exact: false, schema: intersect(sent, Object.fromEntries(bounds)) };
}
