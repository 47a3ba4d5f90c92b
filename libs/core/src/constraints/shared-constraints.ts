import { getOrCreate } from '../shared/collections.js';
import type { Constraint, Params } from './constraint.js';
import type { Definition } from './definition.js';

/** A node of a trie, whose keys are the name and then the value of each attribute. */
interface CacheNode extends Map<unknown, CacheNode> {
  constraint?: Constraint;
}

const newNode = (): CacheNode => new Map();
const roots = new WeakMap<Definition, CacheNode>();
/** Limits the cache, since attributes that are computed at run time can vary without end. */
let nodesLeft = 4096;

/**
 * The cache entry for the constraint with these attributes, if they are all primitives. An application writes
 * `IsString()` or `Size({ max: 255 })` thousands of times, and constraints are immutable, so one object serves them
 * all.
 */
export function cacheEntryOf(definition: Definition, params: Params): { constraint?: Constraint } | undefined {
  let node: CacheNode | undefined = getOrCreate(roots, definition, newNode);
  for (const name in params) node = childOf(childOf(node, name), params[name]);
  return node;
}

function childOf(node: CacheNode | undefined, key: unknown): CacheNode | undefined {
  // -0 is not cached, since a Map treats it as 0.
  if (!node || typeof key === 'object' || typeof key === 'function' || Object.is(key, -0)) return undefined;
  return node.get(key) ?? (nodesLeft-- > 0 ? getOrCreate(node, key, newNode) : undefined);
}
