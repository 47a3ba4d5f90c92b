// Nest's router turns the error of a running SSE stream into an event by itself, without asking any filter.
import { RouterResponseController } from '@nestjs/core/router/router-response-controller.js';
import { catchError, isObservable, throwError } from 'rxjs';
import { isThenable } from '../../../../core/src/internal.js';
import { isFirstPatch, patchMethod } from './patch-method.js';

type SseArgs = [result: unknown, response: { readonly headersSent?: boolean }, ...rest: unknown[]];

/**
 * Patches Nest once per process. When the headers are sent, no filter can answer any more, and Nest gets the result of
 * `replace` in place of the stream's error.
 */
export function replaceSseErrors(replace: (error: unknown) => unknown): void {
  const { prototype } = RouterResponseController;
  if (!isFirstPatch(prototype, 'SseErrors')) return;
  patchMethod<SseArgs, unknown>(prototype, 'sse', (sse, [result, response, ...rest]) => {
    const replacing = catchError((error: unknown) => {
      const thrown = response.headersSent ? replace(error) : error;
      return throwError(() => thrown);
    });
    const guard = (stream: unknown): unknown => (isObservable(stream) ? stream.pipe(replacing) : stream);
    return sse(isThenable(result) ? result.then(guard) : guard(result), response, ...rest);
  });
}
