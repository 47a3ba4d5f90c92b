// What TypeORM's decorators have recorded, read from its global store without loading it.
import type { Class } from '../../shared/class.js';
import { getOrCreate } from '../../shared/collections.js';
import type { Presence } from '../declared-type.js';
import { levelsOf } from '../lineage.js';

/** What an ORM knows that a property of `type` may lack, whatever its declared type says. */
export type EntityKnowledge = (type: Class) => (key: string) => Presence | undefined;

interface Recorded {
  readonly target: unknown;
  readonly propertyName?: string;
}

interface Column extends Recorded {
  readonly mode: string;
  readonly options: { nullable?: boolean; default?: unknown; select?: boolean; generatedType?: string };
}

interface Relation extends Recorded {
  readonly relationType: string;
}

interface Store extends Record<'tables' | 'generations', readonly Recorded[]> {
  readonly columns: readonly Column[];
  readonly embeddeds: readonly (Recorded & { type(): Class })[];
  readonly relations: readonly Relation[];
}

const storesByClass = new WeakMap<Class, Store>();
const mayBeUndefined: Presence = { optional: true, nullable: false };
const mayBeEither: Presence = { optional: true, nullable: true };

export function isEntity(type: Class | undefined): boolean {
  return type !== undefined && (globalStore()?.tables.some(({ target }) => target === type) ?? false);
}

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

function globalStore(): Store | undefined {
  return (globalThis as { typeormMetadataArgsStorage?: Store }).typeormMetadataArgsStorage;
}

/** The records of a class and of all that it inherits. */
function storeOf(type: Class): Store | undefined {
  const store = globalStore();
  return store && getOrCreate(storesByClass, type, () => narrowed(store, type));
}

function narrowed(store: Store, type: Class): Store {
  const lineage = new Set<unknown>(levelsOf(type).map(({ prototype }) => prototype.constructor));
  const of = <T extends Recorded>(records: readonly T[]): T[] => records.filter(({ target }) => lineage.has(target));
  const { tables, generations, embeddeds, columns, relations } = store;
  return {
    tables: of(tables),
    generations: of(generations),
    embeddeds: of(embeddeds),
    columns: of(columns),
    relations: of(relations),
  };
}
