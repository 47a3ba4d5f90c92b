import type { Element } from '../elements/element.js';
import { isMemberTypeLost, isTypeLost } from '../elements/lost-type.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import { inspectElements } from './inspection.js';

/** For one place in a client's input. */
export function lostTypeWarnings(element: Element): DeclarationWarning[] {
  if (isTypeLost(element)) {
    return [
      {
        code: 'erased-type',
        location: element.location(),
        problem:
          element.emitted === undefined
            ? 'the compiler recorded no type for it (an import cycle, no annotation, or a build without emitDecoratorMetadata), so any value gets in'
            : 'its type is erased (an interface, a union, Partial<>, `import type` or no annotation), so any value gets in',
        remedy: 'Name the type with @Valid(() => TheClass), @IsString() or the like; @Allow() accepts it unchecked',
      },
    ];
  }
  if (!isMemberTypeLost(element)) return [];
  return [
    {
      code: 'unchecked-members',
      location: element.location(),
      problem: 'it is a collection, and no rule says what its members are',
      remedy: 'Add @Valid(() => Item), or @Each(IsString()) or the like; @Allow() accepts any members',
    },
  ];
}

/** For the properties of the classes that an input reaches. Path rules know only a part of each, so both have to agree. */
export function lostTypesBeneath(catalog: Catalog, input: Element): DeclarationWarning[] {
  return inspectElements(catalog, [input]).models.flatMap(({ type, properties }) =>
    [...properties.values()].flatMap(({ key, element, getter }) => {
      const own = type && !getter ? catalog.classModel(type).properties.get(key)?.element : undefined;
      return own && own.uses.length > 0 && lostTypeWarnings(element).length > 0 ? lostTypeWarnings(own) : [];
    }),
  );
}
