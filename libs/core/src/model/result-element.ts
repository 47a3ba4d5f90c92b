import type { Element, MethodModel } from '../elements/element.js';
import { resolveElement } from '../elements/resolve-element.js';
import type { Catalog } from './catalog.js';
import { methodWithValueClasses } from './with-value-classes.js';

/**
 * The element of a handler's result, for stripping and schemas. It always has the annotated return type, whereas the
 * checks use that type only if the result has a constraint.
 */
export function resultElementOf(catalog: Catalog, method: MethodModel): Element {
  const { location, uses, emitted, declared: checked } = method.returns;
  const declared = catalog.sources.options.projectTypes?.methodOf(method.type, method.name)?.result;
  if (!declared || (checked && checked.type.kind !== 'any')) return method.returns;
  const returns = resolveElement({ location, holds: 'value', uses, emitted, declared });
  return methodWithValueClasses({ ...method, parameters: [], returns }, catalog).returns;
}
