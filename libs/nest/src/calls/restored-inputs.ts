import { restoreSent } from '../../../core/src/internal.js';
import type { HandlerBinding } from '../handlers/handler.js';
import type { Method } from '../reflection/method-site.js';

type Inputs = Pick<HandlerBinding, 'inputs'>;

/** Input that did not convert, and that no enforced rule has refused, goes to the method as it was sent. */
export function restoreInputs(args: unknown[], { inputs }: Inputs): void {
  for (const { index } of inputs) if (index < args.length) args[index] = restoreSent(args[index]);
}

/** The checks must still see the markers of failed conversions, so this restores the inputs just before the body. */
export function afterRestoring(body: Method, args: unknown[], binding: Inputs): Method {
  return function () {
    restoreInputs(args, binding);
    return Reflect.apply(body, this, args);
  };
}
