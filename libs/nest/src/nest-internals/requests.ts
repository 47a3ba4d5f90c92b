// What Nest keeps on a request.
import type { ExecutionContext } from '@nestjs/common';
import { type ContextId, ContextIdFactory, type ModuleRef } from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { isObject } from '../../../core/src/internal.js';
import { patternsOf } from './handler-metadata.js';

/** Nest's router sets this when a pipe throws, and its upload interceptors then have their storage remove the files. */
const REJECTED_BY_PIPES = Symbol.for('nestjs:rejected-by-pipes');

export function markRejected(request: object): void {
  Object.defineProperty(request, REJECTED_BY_PIPES, { value: true, configurable: true });
}

/** What @nestjs/microservices injects as `REQUEST`: the shape of its `RequestContextHost`. */
export function messageRequestOf(execution: ExecutionContext): object {
  const [data, context] = execution.getArgs();
  const [pattern] = patternsOf(execution.getHandler());
  return { pattern, data, context, getPattern: () => pattern, getData: () => data, getContext: () => context };
}

/**
 * The context id of a request. For a request-scoped handler it is Nest's own, so that the handler and its validators
 * share instances. Otherwise it is a new one.
 */
export function contextIdOf(
  subject: unknown,
  moduleRef: ModuleRef,
  { isDurable, keepsId }: { isDurable: boolean; keepsId: boolean },
): ContextId {
  const request = (isObject(subject) ? subject : {}) as Record<symbol | string, unknown>;
  const id = ContextIdFactory.getByRequest(request);
  const holders = [request, request.raw] as (Record<symbol, unknown> | undefined)[];
  if (holders.some((holder) => holder?.[REQUEST_CONTEXT_ID] === id)) return id;
  if (keepsId) Reflect.defineProperty(request, REQUEST_CONTEXT_ID, { value: id });
  const injected = isDurable && id.payload !== undefined ? id.payload : Object.assign(request, id.payload);
  moduleRef.registerRequestByContextId(injected, id);
  return id;
}
