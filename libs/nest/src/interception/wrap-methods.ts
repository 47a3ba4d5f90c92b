import { type Class, once } from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { handlerKindsOf } from '../nest-internals/handler-metadata.js';
import { addPlaceholder, keepParameterRecords } from '../nest-internals/parameters.js';
import { originOf } from '../reflection/method-origin.js';
import { methodsOf, siteAt, siteOf } from '../reflection/method-site.js';
import { validatedOptionsOf } from '../reflection/validated-metadata.js';
import { installWrapper } from './method-wrapper.js';
import { guardGetter } from './overrides.js';

/** Wraps the methods of `type` that have constraints or advice under `host`, and gives their names. Repeatable. */
export function wrapMethods(host: Host, type: Class): string[] {
  const { catalog } = host.validator.engine;
  const constrained = once(() => catalog.constrainedMethods(type));
  const isChecked = (name: string): boolean => {
    const origin = originOf(type, name);
    const candidates = origin.isElsewhere ? catalog.constrainedMethods(origin.type) : constrained();
    return candidates.includes(name) && typeof validatedOptionsOf(type, name, host.options) === 'object';
  };
  const methods = methodsOf(type);
  const wrapped = methods.filter((found) => {
    const { name, owner, method } = found;
    const site = siteAt(owner, name) ?? siteOf(method);
    const kinds = handlerKindsOf(method);
    if (kinds.includes('resolver')) addPlaceholder(type, name);
    if (site) {
      // A handler is checked before other decorators change its arguments, and must not be checked again after.
      if (kinds.length > 0 && site.wrapper !== method) installWrapper(owner, found);
      return true;
    }
    if (!isChecked(name) && host.advisorsOf(type, name).length === 0) return false;
    if (kinds.length > 0) keepParameterRecords(type, name);
    installWrapper(type.prototype as object, found);
    return true;
  });
  for (const name of constrained()) {
    if (!methods.some((found) => found.name === name) && isChecked(name)) guardGetter(type, name);
  }
  return wrapped.map(({ name }) => name);
}
