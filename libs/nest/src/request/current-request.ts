import type { ExecutionContext } from '@nestjs/common';
import { type ContextId, ContextIdFactory, type ModuleRef } from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { isObject } from '../../../core/src/internal.js';
import { requestLocale } from './request-locale.js';

/** One request, with what has been worked out for it. */
export class CurrentRequest {
  /** The instances of request-scoped validators and advice, or their promises. */
  readonly instances = new Map<object, unknown>();
  /** What Nest injects as `REQUEST` on this transport. */
  readonly request: unknown;
  private contextId: ContextId | undefined;
  private negotiated: { readonly locale: string | undefined } | undefined;

  constructor(private readonly context: ExecutionContext) {
    this.request = requestOf(context);
  }

  /** The interceptor and the handler's wrapper each get their own context for the same call. */
  isFrom(context: ExecutionContext): boolean {
    const count = context.getType() === 'http' ? 1 : Infinity;
    const own = this.context.getArgs();
    return context.getArgs().every((arg, index) => index >= count || arg === own[index]);
  }

  locale(locales: readonly string[]): string | undefined {
    return (this.negotiated ??= { locale: requestLocale(this.context, locales) }).locale;
  }

  /** Nest's own id where the handler is request-scoped, so that both share instances; otherwise a new one, once. */
  idFor(moduleRef: ModuleRef, isDurable: boolean): ContextId {
    if (this.contextId) return this.contextId;
    const request = (isObject(this.request) ? this.request : {}) as Record<symbol | string, unknown>;
    const id = (this.contextId = ContextIdFactory.getByRequest(request));
    const holders = [request, request.raw] as (Record<symbol, unknown> | undefined)[];
    if (holders.some((holder) => holder?.[REQUEST_CONTEXT_ID] === id)) return id;
    // A socket outlives its messages; a GraphQL context is shared by the resolvers of one operation.
    if (this.context.getType() !== 'ws') Reflect.defineProperty(request, REQUEST_CONTEXT_ID, { value: id });
    const injected = isDurable && id.payload !== undefined ? id.payload : Object.assign(request, id.payload);
    moduleRef.registerRequestByContextId(injected, id);
    return id;
  }
}

function requestOf(context: ExecutionContext): unknown {
  const args = context.getArgs();
  switch (context.getType<string>()) {
    case 'graphql':
      // It stands before `info`, also for a reference resolver, which has no arguments object.
      return args[args.length === 3 ? 1 : 2];
    case 'rpc':
      return messageOf(context);
    default:
      return args[0];
  }
}

/** The shape of `RequestContext` in @nestjs/microservices. */
function messageOf(execution: ExecutionContext): object {
  const [data, context] = execution.getArgs();
  const [pattern] = (Reflect.getMetadata('microservices:pattern', execution.getHandler()) ?? []) as unknown[];
  return { pattern, data, context, getPattern: () => pattern, getData: () => data, getContext: () => context };
}
