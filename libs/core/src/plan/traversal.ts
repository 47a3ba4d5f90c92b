import type { Class } from '../shared/class.js';

/** Where the property is that a `TraversableResolver` is asked about. */
export interface TraversalContext {
  /** The class whose rules are being applied to the owner. */
  readonly type: Class | undefined;
  /** The path of the property. */
  readonly path: string;
}

/** Decides which properties the validator may touch. */
export interface TraversableResolver {
  /** Asked before a property is read. */
  isReachable(owner: object, property: string, context: TraversalContext): boolean;
  /** Asked before cascading into a reachable property. */
  isCascadable(owner: object, property: string, context: TraversalContext): boolean;
  /** The key to read in place of a reachable property, as where its getter wraps the value in a promise. */
  keyOf?(owner: object, property: string): string | undefined;
}

/**
 * Reaches and cascades everywhere.
 * @example `traversableResolver: { ...defaultTraversableResolver, isCascadable: (_, property) => property !== 'parent' }`
 */
export const defaultTraversableResolver: TraversableResolver = Object.freeze({
  isReachable: () => true,
  isCascadable: () => true,
});
