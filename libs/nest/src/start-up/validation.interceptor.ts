import { type CallHandler, type ExecutionContext, Inject, Injectable, type NestInterceptor } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { applicationOf } from '../application/application.js';
import type { RequestTracker } from '../request/request-tracker.js';

/**
 * Makes a request the current one for all that its handler calls. `ValidationModule` puts it in front of the other
 * global interceptors, and only if the application keeps a request context.
 * @example `ValidationModule.forRoot({ requestContext: true })`
 */
@Injectable()
export class ValidationInterceptor implements NestInterceptor {
  private readonly requests: RequestTracker;

  constructor(@Inject(ModuleRef) moduleRef: ModuleRef) {
    this.requests = applicationOf(moduleRef).requests;
  }

  /** Nest calls this around each handler. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return this.requests.run(context, () => next.handle()) as Observable<unknown>;
  }
}
