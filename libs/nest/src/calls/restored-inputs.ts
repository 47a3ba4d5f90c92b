import { restoreSent } from '../../../core/src/internal.js';
import type { HandlerBinding } from '../handlers/handler.js';
import type { Method } from '../reflection/method-site.js';

type Inputs = Pick<HandlerBinding, 'inputs'>;

/** Puts back what the client sent, for input that did not convert and that no enforced rule has refused. */
export function restoreInputs(args: unknown[], { inputs }: Inputs): void {
  for (const { index } of inputs) if (index < args.length) args[index] = restoreSent(args[index]);
}

/**
 * Wraps `body` to restore the inputs just before it runs. The checks before it must still see the markers of failed
 * conversions.
 */
export function afterRestoring(body: Method, args: unknown[], binding: Inputs): Method {
  return function () {
    restoreInputs(args, binding);
    return Reflect.apply(body, this, args);
  };
}
