// What the fields of a code-first schema say about a client's input.
import type { PathSegment } from '../../../core/src/index.js';
import { type Class, graphqlFieldOf, isClass, loadGraphqlFields } from '../../../core/src/internal.js';

/** The type of a field, or of its members. Undefined where that cannot be told. */
export function graphqlFieldTypeOf(type: Class, key: string): unknown {
  try {
    loadGraphqlFields(type);
    return graphqlFieldOf(type, key)?.typeFn?.();
  } catch {
    // @nestjs/graphql reports a field without a type itself.
    return undefined;
  }
}

/** A path into an input class, with the names that `@Field({ name })` gave. */
export function inSchemaNames(inputType: unknown, segments: readonly PathSegment[]): PathSegment[] {
  let type = inputType;
  return segments.map((segment) => {
    if (typeof segment === 'number' || !isClass(type)) return segment;
    const field = graphqlFieldOf(type, segment);
    type = field?.typeFn?.();
    return field?.schemaName ?? segment;
  });
}
