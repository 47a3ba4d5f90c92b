// Nest's router turns the error of a running SSE stream into an event by itself, without asking any filter.
import { RouterResponseController } from '@nestjs/core/router/router-response-controller.js';
import { catchError, isObservable, throwError } from 'rxjs';
import { isThenable, sharedKey } from '../../../core/src/internal.js';
import { misfit } from './nest-shape.js';

type Sse = (result: unknown, response: { readonly headersSent?: boolean }, ...rest: unknown[]) => unknown;

const isPatched = sharedKey('SseErrors');

/** Once per process. `replace` gives the error that Nest is to see, once it is too late for a filter to answer. */
export function replaceSseErrors(replace: (error: unknown) => unknown): void {
  const prototype = RouterResponseController.prototype as unknown as { sse: Sse };
  if (isPatched in prototype) return;
  const { sse } = prototype;
  if (typeof sse !== 'function') throw misfit(['RouterResponseController.sse']);
  Object.defineProperty(prototype, isPatched, { value: true });
  prototype.sse = function (result, response, ...rest) {
    const replacing = catchError((error: unknown) => {
      const thrown = response.headersSent ? replace(error) : error;
      return throwError(() => thrown);
    });
    const guard = (stream: unknown): unknown => (isObservable(stream) ? stream.pipe(replacing) : stream);
    return sse.call(this, isThenable(result) ? result.then(guard) : guard(result), response, ...rest);
  };
}
