import type { ExecutionContext } from '@nestjs/common';
import { getOrCreate, isObject, sharedKey, sharedState } from '../../../../core/src/internal.js';
import type { Endpoint } from './handler-calls.js';

/** What Nest leaves for us on the array of a handler's arguments. */
export interface Note {
  readonly endpoint: Endpoint;
  readonly context: ExecutionContext;
  /** A library's handler that decorates no parameter gets the arguments of the call as they are. */
  readonly takesContextArgs: boolean;
}

export const noteKey = sharedKey('EndpointCall');

export function noteOn(args: unknown[] | undefined): Note | undefined {
  return (args as Record<symbol, Note | undefined> | undefined)?.[noteKey];
}

/**
 * The query objects that Nest extracted, by request and parameter position. Express 5 parses the query anew for each
 * read, so the request cannot give the same object again.
 */
const extractedQueries = sharedState('extractedQueries', () => new WeakMap<object, object[]>());

/** Notes what Nest is about to give to the pipes of a `@Query()` parameter, and returns it. */
export function noteQuery(request: object, index: number, value: unknown): unknown {
  if (isObject(value)) getOrCreate(extractedQueries, request, () => [])[index] = value;
  return value;
}

export function extractedQueryOf(context: ExecutionContext, index: number): object | undefined {
  return extractedQueries.get(context.getArgByIndex(0))?.[index];
}
