import type { ExecutionContext } from '@nestjs/common';
import type { ContextId, ModuleRef } from '@nestjs/core';
import { requestedLocale } from '../faults/accept-language.js';
import type { FaultOptions } from '../faults/fault-options.js';
import { contextIdOf } from '../nest-internals/requests.js';
import { acceptLanguageOf, transportOf } from '../transports/transports.js';
import { getOrCreate } from '../../../core/src/internal.js';

const memos = new WeakMap<object, Map<unknown, unknown>>();

/** One request, with what has been worked out for it. */
export class CurrentRequest {
  /** The instances of request-scoped validators and advice, or their promises. */
  readonly instances = new Map<object, unknown>();
  /** What Nest injects as `REQUEST` on this transport. */
  readonly request: unknown;
  private contextId: ContextId | undefined;
  private negotiated: { readonly locale: string | undefined } | undefined;

  constructor(private readonly context: ExecutionContext) {
    this.request = transportOf(context)?.requestOf(context) ?? context.getArgByIndex(0);
  }

  /**
   * Whether a context belongs to this request. It compares arguments, since the interceptor and the handler's checks
   * get different context objects for one call.
   */
  isFrom(context: ExecutionContext): boolean {
    const own = this.context.getArgs();
    return context.getArgs().every((arg, index) => arg === own[index]);
  }

  /** What `RequestMemo` has loaded for this request. */
  get memo(): Map<unknown, unknown> {
    return getOrCreate(memos, transportOf(this.context)?.operationOf?.(this.context) ?? this, () => new Map());
  }

  locale(locales: readonly string[], options: FaultOptions): string | undefined {
    return (this.negotiated ??= { locale: requestedLocale(acceptLanguageOf(this.context, options) ?? '', locales) })
      .locale;
  }

  idFor(moduleRef: ModuleRef, isDurable: boolean): ContextId {
    const keepsId = !transportOf(this.context)?.reusesRequest;
    return (this.contextId ??= contextIdOf(this.request, moduleRef, { isDurable, keepsId }));
  }
}
