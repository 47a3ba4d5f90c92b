import { type EntityMetadata, getMetadataArgsStorage } from 'typeorm';
import {
  cascades,
  type Catalog,
  type Class,
  classChain,
  type DeclarationProblem,
  inspectElements,
  nameOf,
  userClassOf,
} from '../../../core/src/internal.js';

/** The mistakes in an entity's declarations, and the places where a write would pass although there are rules for it. */
export function entityProblems(catalog: Catalog, type: Class, metadata: EntityMetadata): DeclarationProblem[] {
  // A related entity needs no cascade, since it is validated when it is written itself.
  const columns = metadata.columns.filter((column) => !column.relationMetadata && !column.isVirtualProperty);

  function missingCascades(owner: Class, prefix: string): DeclarationProblem[] {
    const keys = columns.flatMap(({ propertyName: key, propertyPath }) => (propertyPath === prefix + key ? key : []));
    const embedded = embeddedClassesOf(owner);
    return [...keys, ...embedded.keys()].flatMap((key) => {
      const held = userClassOf(embedded.get(key) ?? Reflect.getMetadata('design:type', owner.prototype as object, key));
      const element = catalog.classModel(owner).properties.get(key)?.element;
      if (!held || element?.allowed) return [];
      const beneath = embedded.has(key) ? missingCascades(held, `${prefix}${key}.`) : [];
      if (!catalog.hasRules(held) || (element && cascades(element))) return beneath;
      const problem = {
        code: 'missing-cascade',
        location: `${nameOf(owner)}.${key}`,
        problem: `it holds the class ${nameOf(held)}, whose constraints would not run before a write`,
        remedy: `Add @Valid(() => ${nameOf(held)}), or @Allow() to leave it unchecked`,
      };
      return [problem, ...beneath];
    });
  }

  return [...inspectElements(catalog, [catalog.rootElement(type)]).problems, ...missingCascades(type, '')];
}

/** Read from the decorators, because under single-table inheritance an entity's metadata also has its siblings'. */
function embeddedClassesOf(owner: Class): Map<string, unknown> {
  const declared = getMetadataArgsStorage().filterEmbeddeds(classChain(owner));
  return new Map(declared.map((embedded) => [embedded.propertyName, embedded.type()]));
}
