// What the decorators of TypeORM and MikroORM record. Their stores are global, so neither package has to be loaded.
import { inherits } from '../declarations/lineage.js';
import { type Class, isClass } from '../shared/class.js';
import { isRelation } from '../declarations/typeorm/store.js';

interface MikroOrmStore {
  readonly 'mikro-orm-metadata'?: Record<string, { class?: unknown; properties?: Record<string, { kind?: string }> }>;
}

const mikroOrmRelations: readonly unknown[] = ['m:1', '1:1', '1:m', 'm:n'];

export function isOrmRelation(type: Class, key: string): boolean {
  const { 'mikro-orm-metadata': mikroOrm = {} } = globalThis as MikroOrmStore;
  const isOwner = (entity: unknown): boolean => isClass(entity) && inherits(type, entity);
  return (
    isRelation(type, key) ||
    Object.values(mikroOrm).some(
      (entity) => mikroOrmRelations.includes(entity.properties?.[key]?.kind) && isOwner(entity.class),
    )
  );
}
