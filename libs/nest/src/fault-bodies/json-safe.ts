const MAX_DEPTH = 4;

/**
 * A constraint's attributes, as data that every transport can serialise. Functions and deeply nested objects are left
 * out.
 */
export function toJsonSafe(value: unknown, depth = 0): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object' || value === null) return value;
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object RegExp]') return (value as RegExp).source;
  if (tag === '[object Date]') return (value as Date).toJSON();
  if (depth >= MAX_DEPTH) return undefined;
  if (Array.isArray(value) || tag === '[object Set]') {
    return Array.from(value as Iterable<unknown>, (member) => toJsonSafe(member, depth + 1) ?? null);
  }
  const entries = Object.entries(value).map(([key, member]) => [key, toJsonSafe(member, depth + 1)] as const);
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}
