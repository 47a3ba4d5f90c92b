// Mistakes by which a value that the client sends never reaches its property.
import type { ClassModel, Element } from '../elements/element.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import { unique } from '../shared/collections.js';
import { ReachQuery } from './reach-query.js';

/**
 * Warns of two `@From` keys on a property in one class, which look as if both were read. A subclass may still replace
 * the key.
 */
export function repeatedFrom({ properties }: ClassModel): DeclarationWarning[] {
  return [...properties.values()].flatMap(({ element }) => {
    if (element.inputKey === undefined) return [];
    const uses = element.uses.filter(({ definition }) => definition.role === 'from');
    const nearest = uses.filter(({ declaredBy }) => declaredBy === uses.at(-1)?.declaredBy);
    if (unique(nearest.map(({ params }) => params.key)).length < 2) return [];
    return {
      code: 'repeated-from',
      since: '0.3',
      location: element.location(),
      problem: `it has more than one @From, and only the key ${JSON.stringify(element.inputKey)} is read`,
      remedy: 'Keep one @From, and give any other key a property of its own',
    } as const;
  });
}

const excluded = new ReachQuery<DeclarationWarning>(({ properties, prepare }) =>
  [...properties.values()].flatMap(({ key, element, getter }) => {
    const isConstrained =
      !getter && !element.allowed && element.uses.some(({ definition }) => definition.role !== 'sensitive');
    if (!isConstrained || !prepare?.drops?.(key)) return [];
    return {
      code: 'excluded-property',
      since: '0.3',
      location: element.location(),
      problem: "it has constraints, but class-transformer's @Exclude() drops it from a client's input",
      remedy:
        'Write @Exclude({ toPlainOnly: true }) to hide it only in responses, or add @Allow() if no client may set it',
    } as const;
  }),
);

/** For input that is bound, at any depth. */
export function excludedProperties(catalog: Catalog, input: Element): DeclarationWarning[] {
  return excluded.beneath(catalog, input);
}
