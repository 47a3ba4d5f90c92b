import type { CheckedType } from '../../../shared/value-types.js';
import type { JsonSchema } from '../../definition.js';
import type { Bounds } from './attributes.js';

/** Leaves out the keywords whose number JSON cannot hold exactly. */
export function numericKeywords(keywords: Record<string, number | bigint | undefined>): JsonSchema {
  const isExact = (value: unknown): boolean =>
    typeof value === 'bigint' ? Number.isSafeInteger(Number(value)) : Number.isFinite(value);
  return Object.fromEntries(
    Object.entries(keywords).flatMap(([keyword, value]) => (isExact(value) ? [[keyword, Number(value)]] : [])),
  );
}

/** If the type is unknown, all three pairs of keywords are given. Each pair ignores the values of other types. */
export function sizeKeywords({ min, max }: Bounds<number>, type: CheckedType | undefined): JsonSchema {
  return numericKeywords({
    ...(type !== 'array' && type !== 'object' && { minLength: min, maxLength: max }),
    ...(type !== 'string' && type !== 'object' && { minItems: min, maxItems: max }),
    ...((type === 'object' || type === undefined) && { minProperties: min, maxProperties: max }),
  });
}
