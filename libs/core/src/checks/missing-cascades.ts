import type { Element } from '../elements/element.js';
import { cascades } from '../elements/element-queries.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import { type Class, nameOf } from '../shared/class.js';
import { isOrmRelation } from './orm-relations.js';
import { ReachQuery } from './reach-query.js';

/** For a place that holds `candidate`, if that is a class with constraints and nothing cascades into it. */
export function missingCascade(catalog: Catalog, element: Element, candidate: unknown): DeclarationWarning[] {
  const held = userClassOf(candidate);
  if (!held || element.allowed || cascades(element) || !catalog.hasRules(held)) return [];
  return [
    {
      code: 'missing-cascade',
      location: element.location(),
      problem: `it holds the class ${nameOf(held)}, whose constraints would not run`,
      remedy: `Add @Valid(() => ${nameOf(held)}), or @Allow() to leave it unchecked`,
    },
  ];
}

const inInput = new ReachQuery(({ properties }, catalog) =>
  [...properties.values()].flatMap(({ element }) => missingCascade(catalog, element, element.emitted)),
);

/** The properties, at any depth of a handler's input, that hold a class with constraints and do not cascade. */
export function missingCascades(catalog: Catalog, input: Element): DeclarationWarning[] {
  return inInput.beneath(catalog, input);
}

const inAnyValue = new ReachQuery(({ type, properties }, catalog) =>
  [...properties.values()].flatMap(({ key, element }) => {
    // Path rules are about the paths that they name, so only the class's own constraints show a forgotten `@Valid`.
    const own = type && catalog.classModel(type).properties.get(key)?.element;
    if (!own?.uses.some((use) => use.definition.role !== 'sensitive' && element.uses.includes(use))) return [];
    const found = missingCascade(catalog, element, element.emitted);
    // A related entity is validated when it is written itself.
    return found.length === 0 || isOrmRelation(type as Class, key) ? [] : found;
  }),
);

/** `missingCascades` for a service's argument and for what `validate` is given. These warnings are new in 0.3. */
export function forgottenCascades(catalog: Catalog, value: Element): DeclarationWarning[] {
  return inAnyValue.beneath(catalog, value).map((warning) => ({ ...warning, since: '0.3' }));
}
