import { type DeclarationWarning, type MethodModel, saysStrip } from '../../../core/src/internal.js';
import { callAdapterOf } from '../calls/call-adapter.js';
import type { Handler } from '../handlers/handler.js';
import { decoratedParametersOf } from '../nest-internals/parameters.js';
import { sendsOwnResponse } from '../nest-internals/routes.js';
import type { MethodDescription } from '../reflection/method-description.js';

/** A `'strip'` on a parameter that is not bound, or on a result that no transport sends. */
export function stripWarnings(
  model: MethodModel,
  method: MethodDescription,
  handler: Handler | undefined,
): DeclarationWarning[] {
  const parameters = model.parameters.filter(({ element }) => saysStrip(element));
  if (parameters.length === 0 && !saysStrip(model.returns)) return [];
  const { type, name } = method;
  const adapter = callAdapterOf(type, name);
  if (!handler && !adapter && mayBeLibrarysHandler(method)) return [];

  const inputs = method.binds ? ((handler ?? adapter)?.inputs ?? []) : [];
  const isBound = (index: number): boolean =>
    inputs.some((input) => input.index === index && (input.source !== 'unbound' || input.afterPipes));
  const isSent = handler !== undefined && !sendsOwnResponse(type, name);
  const idle = [
    ...parameters.filter(({ index }) => !isBound(index)).map(({ element }) => element),
    ...(saysStrip(model.returns) && !isSent ? [model.returns] : []),
  ];
  return idle.map((element) => ({
    code: 'nothing-to-strip',
    since: '0.3',
    location: element.location(),
    problem:
      "'strip' does nothing here: only a client's input and the result that Nest sends for a handler are stripped",
    remedy: "Move it to the handler, or write 'keep' or 'reject'",
  }));
}

/**
 * Whether another library may call the method as a handler. Libraries mark handlers with metadata, and register them
 * only after this audit.
 */
function mayBeLibrarysHandler({ type, name }: MethodDescription): boolean {
  const method = Reflect.get(type.prototype as object, name) as object;
  return Reflect.getMetadataKeys(method).length > 0 || decoratedParametersOf(type, name).length > 0;
}
