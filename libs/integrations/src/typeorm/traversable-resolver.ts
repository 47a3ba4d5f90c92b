import type { DataSource, EntityMetadata } from 'typeorm';
import type { TraversableResolver } from '../../../core/src/index.js';

/**
 * Keeps validation from loading lazy relations: one that is loaded is validated, and any other is skipped.
 * @example `createValidator({ traversableResolver: typeOrmTraversableResolver(dataSource) })`
 */
export function typeOrmTraversableResolver(dataSource: DataSource): TraversableResolver {
  const keyOf = (owner: object, property: string): string | undefined => {
    if (!isLazyRelation(dataSource, owner, property)) return undefined;
    // TypeORM's getter stores what it loaded under another key. On an entity made with `new`, a class field may hide
    // the getter.
    return Object.getOwnPropertyDescriptor(owner, property)?.writable === undefined ? `__${property}__` : property;
  };
  return {
    keyOf,
    isReachable(owner, property) {
      const key = keyOf(owner, property);
      if (key === undefined) return true;
      const value: unknown = Reflect.get(owner, key);
      return value !== undefined && !(value instanceof Promise);
    },
    isCascadable: () => true,
  };
}

function isLazyRelation(dataSource: DataSource, owner: object, property: string): boolean {
  const isLazyIn = (entity: EntityMetadata | undefined): boolean =>
    entity?.lazyRelations.some(({ propertyPath }) => propertyPath === property) ?? false;

  for (let link: object | null = Object.getPrototypeOf(owner); link; link = Object.getPrototypeOf(link)) {
    if (isLazyIn(dataSource.entityMetadatasMap.get(link.constructor))) return true;
  }
  // The rows of an EntitySchema without a class are plain objects that carry the getter themselves.
  return (
    Object.getOwnPropertyDescriptor(owner, property)?.get !== undefined &&
    dataSource.entityMetadatas.some((entity) => typeof entity.target === 'string' && isLazyIn(entity))
  );
}
