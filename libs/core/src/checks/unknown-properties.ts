// What the `@Valid` decorators of an element, and of the classes beneath it, say of unknown properties.
import type { CascadeNode, Element, UnknownProperties } from '../elements/element.js';
import { cascadesOf, elementsOf } from '../elements/element-queries.js';
import type { Catalog } from '../model/catalog.js';
import { ReachQuery } from './reach-query.js';

/** The cascades that say `'strip'` in a class and in the classes beneath it. */
export const strippingCascades = new ReachQuery((model) => cascadesSaying('strip', elementsOf(model)));
const rejectingCascades = new ReachQuery((model) => cascadesSaying('reject', elementsOf(model)));

function cascadesSaying(setting: UnknownProperties, elements: readonly Element[]): CascadeNode[] {
  return elements.flatMap(cascadesOf).filter(({ unknownProperties }) => unknownProperties === setting);
}

/** Whether a `@Valid` on the element itself says `'strip'`. */
export function saysStrip(element: Element): boolean {
  return cascadesOf(element).some(({ unknownProperties }) => unknownProperties === 'strip');
}

/** Whether a `@Valid` on the element, or in a class beneath it, says `'strip'`. */
export function asksToStrip(catalog: Catalog, element: Element): boolean {
  return saysStrip(element) || strippingCascades.beneath(catalog, element).length > 0;
}

/** Whether a `@Valid` on the element, or in a class beneath it, says `'reject'`. */
export function asksToReject(catalog: Catalog, element: Element): boolean {
  return cascadesSaying('reject', [element]).length > 0 || rejectingCascades.beneath(catalog, element).length > 0;
}

/**
 * Whether the method says `'strip'` of its result, in a `@Valid` or a path rule. One on a class's property does not
 * count: it may have been written for input, and the client would lose fields of the response.
 */
export function asksToStripResult(catalog: Catalog, result: Element): boolean {
  const isMethods = ({ use }: CascadeNode): boolean =>
    result.uses.some(({ declaredBy }) => declaredBy === use?.declaredBy);
  return saysStrip(result) || strippingCascades.beneath(catalog, result).some(isMethods);
}
