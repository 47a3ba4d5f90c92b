import type { Class } from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { addPlaceholder, keepParameterRecords } from '../nest-internals/parameters.js';
import { describeMethod, methodDescriber, type MethodDescription } from '../reflection/method-description.js';
import { methodsOf, namesWithoutMethod, siteAt, siteOf } from '../reflection/method-site.js';
import { installWrapper } from './method-wrapper.js';
import { guardGetter } from './overrides.js';

/**
 * Wraps the methods of `type` that have constraints or advice under `host`, and returns their names. It is safe to call
 * twice.
 */
export function wrapMethods(host: Host, type: Class): string[] {
  const { catalog } = host.validator.engine;
  const constrained = catalog.constrainedMethods(type);
  const describe = methodDescriber(type, host.options);
  const hasChecks = (name: string, method: MethodDescription): boolean =>
    method.validated !== undefined &&
    (method.isElsewhere ? catalog.constrainedMethods(method.type) : constrained).includes(name);
  const methods = methodsOf(type);
  const wrapped: string[] = [];
  methods.forEach((found) => {
    const { name, owner, method, handlerKinds: kinds } = found;
    const site = siteAt(owner, name) ?? siteOf(method);
    if (kinds.includes('resolver')) addPlaceholder(type, name);
    if (site) {
      // If another decorator has wrapped our wrapper of a handler, a new wrapper goes outside both. A handler is
      // checked before other decorators change its arguments, and must not be checked again afterwards.
      if (kinds.length > 0 && site.wrapper !== method) installWrapper(owner, found);
    } else {
      if (!hasChecks(name, describe(found)) && host.advisorsOf(type, name).length === 0) return;
      if (kinds.length > 0) keepParameterRecords(type, name);
      installWrapper(type.prototype as object, found);
    }
    wrapped.push(name);
  });
  for (const name of namesWithoutMethod(constrained, methods)) {
    if (hasChecks(name, describeMethod(type, name, host.options))) guardGetter(type, name);
  }
  return wrapped;
}
