import { type Class, once } from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { validatedOptionsOf } from '../reflection/validated-metadata.js';
import { methodsOf, siteAt } from '../reflection/method-site.js';
import { installWrapper } from './method-wrapper.js';
import { addTransportArgument } from '../handlers/transport-argument.js';
import { isHandler } from '../transports/transports.js';

/** Wraps the methods of `type` that `host` has work for: handlers, and those with constraints or advice. Repeatable. */
export function wrapMethods(host: Host, type: Class): void {
  const constrained = once(() => host.validator.engine.catalog.constrainedMethods(type));
  for (const found of methodsOf(type)) {
    const { name, owner, method } = found;
    const site = siteAt(owner, name);
    if (isHandler(method)) {
      // A handler's wrapper has to be the outermost: another decorator might drop or trip over the added argument.
      if (site?.wrapper !== method) installWrapper(site ? owner : (type.prototype as object), found);
      addTransportArgument(type, name, method);
    } else if (!site) {
      const isChecked = constrained().includes(name) && typeof validatedOptionsOf(type, name) === 'object';
      if (isChecked || host.advisorsOf(type, name).length > 0) installWrapper(type.prototype as object, found);
    }
  }
}
