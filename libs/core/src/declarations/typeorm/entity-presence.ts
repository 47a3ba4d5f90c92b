import type { Class } from '../../shared/class.js';
import type { Presence } from '../declared-type.js';
import { type Column, isEntity, type Recorded, type Store, storeOf } from './store.js';

/** What an ORM knows that a property of `type` may lack, whatever its declared type says. */
export type EntityKnowledge = (type: Class) => (key: string) => Presence | undefined;

const mayBeUndefined: Presence = { optional: true, nullable: false };
const mayBeEither: Presence = { optional: true, nullable: true };

/** What an entity may lack before it is saved or after it is loaded. */
export function entityPresence(type: Class): ReturnType<EntityKnowledge> {
  const store = storeOf(type);
  const hasTable = isEntity(type);
  if (!store || !(hasTable || store.columns.some(({ target }) => target === type)))
    return (key) => store && inheritedPresence(store, key);
  return (key) => {
    const column = named(store.columns, key);
    const embedded = named(store.embeddeds, key);
    // TypeORM neither loads nor saves a property that it does not know.
    let isUnset = hasTable;
    if (column) isUnset = isSetByDatabase(column) || column.options.select === false || !!named(store.generations, key);
    else if (embedded) isUnset = needsNoColumn(embedded.type());
    return inheritedPresence(store, key) ?? (isUnset ? mayBeUndefined : undefined);
  };
}

/** The same for a type that takes properties from an entity, as `Omit<User, 'password'>` does. It must have its id. */
export function borrowedPresence(entity: Class, key: string): Presence | undefined {
  const store = storeOf(entity);
  return store && inheritedPresence(store, key);
}

function inheritedPresence({ columns, relations }: Store, key: string): Presence | undefined {
  const relation = named(relations, key);
  // Even a required relation loads as null if a join's condition or a delete date leaves its row out.
  if (relation) return relation.relationType.endsWith('-to-one') ? mayBeEither : mayBeUndefined;
  const column = named(columns, key);
  return column?.options.nullable || column?.mode === 'deleteDate' ? mayBeEither : undefined;
}

function needsNoColumn(embedded: Class): boolean {
  return storeOf(embedded)?.columns.every((column) => column.options.nullable || isSetByDatabase(column)) ?? false;
}

function isSetByDatabase({ mode, options }: Column): boolean {
  return mode !== 'regular' || options.default !== undefined || options.generatedType !== undefined;
}

/** A subclass's decorators run after its ancestor's, so the last record counts. */
function named<T extends Recorded>(records: readonly T[], key: string): T | undefined {
  return records.findLast(({ propertyName }) => propertyName === key);
}
