import type { ModulesContainer } from '@nestjs/core';
import { isObject, isThenable } from '../../../core/src/internal.js';
import { isFailedCheck } from '../faults/failed-check.js';
import { logFailedCheck } from '../faults/fault-log.js';
import { type FieldFunction, servedFieldsOf } from '../nest-internals/graphql-schema.js';
import { graphqlError } from '../transports/graphql.js';

/**
 * Hides the errors of failed checks where the schema calls its resolvers. GraphQL sends the text of any error, and Nest
 * runs no filter on field resolvers or on a running subscription.
 */
export function concealFailedChecks(modules: ModulesContainer): void {
  for (const field of servedFieldsOf(modules)) {
    if (field.resolve) field.resolve = concealing(field.resolve, concealInValue);
    if (field.subscribe) field.subscribe = concealing(field.subscribe, concealInStream);
  }
}

function concealing(resolver: FieldFunction, onResult: (result: unknown) => unknown): FieldFunction {
  return function (...args) {
    try {
      const result = resolver.apply(this, args);
      return isThenable(result) ? result.then(onResult, rethrow) : onResult(result);
    } catch (error) {
      return rethrow(error);
    }
  };
}

/**
 * Hides such errors in a resolver's result. A resolver or filter may return its error, and a list may hold promises.
 */
function concealInValue(value: unknown): unknown {
  if (isThenable(value)) return value.then(concealInValue, rethrow);
  if (Array.isArray(value)) return value.some(mayFail) ? value.map(concealInValue) : value;
  return isError(value) ? concealed(value) : value;
}

const isError = (value: unknown): boolean => value instanceof Error;
const mayFail = (value: unknown): boolean => isThenable(value) || isError(value);

function concealInStream(stream: unknown): unknown {
  if (!isObject(stream) || !(Symbol.asyncIterator in stream)) return concealInValue(stream);
  const events = (stream as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return {
    next: () => Promise.resolve(events.next()).catch(rethrow),
    return: events.return?.bind(events),
    throw: events.throw?.bind(events),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function rethrow(error: unknown): never {
  throw concealed(error);
}

function concealed(error: unknown): unknown {
  if (!isFailedCheck(error)) return error;
  logFailedCheck(error);
  return graphqlError(undefined);
}
