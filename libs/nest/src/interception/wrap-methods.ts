import type { Class } from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { addPlaceholder, keepParameterRecords } from '../nest-internals/parameters.js';
import { type MethodOrigin, originOf, originOfFound } from '../reflection/method-origin.js';
import { methodsOf, siteAt, siteOf } from '../reflection/method-site.js';
import { validatedOptionsOf } from '../reflection/validated-metadata.js';
import { installWrapper } from './method-wrapper.js';
import { guardGetter } from './overrides.js';

/** Wraps the methods of `type` that have constraints or advice under `host`, and gives their names. Repeatable. */
export function wrapMethods(host: Host, type: Class): string[] {
  const { catalog } = host.validator.engine;
  const constrained = catalog.constrainedMethods(type);
  const isChecked = (name: string, origin: MethodOrigin): boolean => {
    const candidates = origin.isElsewhere ? catalog.constrainedMethods(origin.type) : constrained;
    return candidates.includes(name) && typeof validatedOptionsOf(type, name, host.options, origin) === 'object';
  };
  const methods = methodsOf(type);
  const wrapped = methods.filter((found) => {
    const { name, owner, method, handlerKinds: kinds } = found;
    const site = siteAt(owner, name) ?? siteOf(method);
    if (kinds.includes('resolver')) addPlaceholder(type, name);
    if (site) {
      // A handler is checked before other decorators change its arguments, and must not be checked again after.
      if (kinds.length > 0 && site.wrapper !== method) installWrapper(owner, found);
      return true;
    }
    if (!isChecked(name, originOfFound(type, found)) && host.advisorsOf(type, name).length === 0) return false;
    if (kinds.length > 0) keepParameterRecords(type, name);
    installWrapper(type.prototype as object, found);
    return true;
  });
  const names = wrapped.map(({ name }) => name);
  for (const name of constrained.filter((name) => !names.includes(name))) {
    if (!methods.some((found) => found.name === name) && isChecked(name, originOf(type, name))) guardGetter(type, name);
  }
  return names;
}
