import type { Class } from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { addPlaceholder, keepParameterRecords } from '../nest-internals/parameters.js';
import { type MethodOrigin, originOf, originOfFound } from '../reflection/method-origin.js';
import { methodsOf, namesWithoutMethod, siteAt, siteOf } from '../reflection/method-site.js';
import { optionsByMethod } from '../reflection/validated-metadata.js';
import { installWrapper } from './method-wrapper.js';
import { guardGetter } from './overrides.js';

/** Wraps the methods of `type` that have constraints or advice under `host`, and gives their names. Repeatable. */
export function wrapMethods(host: Host, type: Class): string[] {
  const { catalog } = host.validator.engine;
  const constrained = catalog.constrainedMethods(type);
  let optionsOf: ReturnType<typeof optionsByMethod> | undefined;
  const isChecked = (name: string, origin: MethodOrigin): boolean => {
    const candidates = origin.isElsewhere ? catalog.constrainedMethods(origin.type) : constrained;
    return (
      candidates.includes(name) && typeof (optionsOf ??= optionsByMethod(type, host.options))(name, origin) === 'object'
    );
  };
  const methods = methodsOf(type);
  const wrapped: string[] = [];
  methods.forEach((found) => {
    const { name, owner, method, handlerKinds: kinds } = found;
    const site = siteAt(owner, name) ?? siteOf(method);
    if (kinds.includes('resolver')) addPlaceholder(type, name);
    if (site) {
      // A handler is checked before other decorators change its arguments, and must not be checked again after.
      if (kinds.length > 0 && site.wrapper !== method) installWrapper(owner, found);
    } else {
      if (!isChecked(name, originOfFound(type, found)) && host.advisorsOf(type, name).length === 0) return;
      if (kinds.length > 0) keepParameterRecords(type, name);
      installWrapper(type.prototype as object, found);
    }
    wrapped.push(name);
  });
  for (const name of namesWithoutMethod(constrained, methods)) {
    if (isChecked(name, originOf(type, name))) guardGetter(type, name);
  }
  return wrapped;
}
