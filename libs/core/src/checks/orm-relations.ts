// What the decorators of TypeORM and MikroORM record. Their stores are global, so neither package has to be loaded.
import { inherits } from '../declarations/lineage.js';
import { type Class, isClass } from '../shared/class.js';

interface OrmStores {
  readonly typeormMetadataArgsStorage?: { readonly relations?: readonly { target: unknown; propertyName: string }[] };
  readonly 'mikro-orm-metadata'?: Record<string, { class?: unknown; properties?: Record<string, { kind?: string }> }>;
}

const mikroOrmRelations: readonly unknown[] = ['m:1', '1:1', '1:m', 'm:n'];

export function isOrmRelation(type: Class, key: string): boolean {
  const { typeormMetadataArgsStorage: typeOrm, 'mikro-orm-metadata': mikroOrm = {} } = globalThis as OrmStores;
  const isOwner = (entity: unknown): boolean => isClass(entity) && inherits(type, entity);
  return (
    typeOrm?.relations?.some(({ target, propertyName }) => propertyName === key && isOwner(target)) === true ||
    Object.values(mikroOrm).some(
      (entity) => mikroOrmRelations.includes(entity.properties?.[key]?.kind) && isOwner(entity.class),
    )
  );
}
