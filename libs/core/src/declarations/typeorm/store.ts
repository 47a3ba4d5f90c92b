// What TypeORM's decorators have recorded, read from its global store without loading it.
import { type Class, isClass } from '../../shared/class.js';
import { getOrCreate } from '../../shared/collections.js';
import { inherits, levelsOf } from '../lineage.js';

export interface Recorded {
  readonly target: unknown;
  readonly propertyName?: string;
}

export interface Column extends Recorded {
  readonly mode: string;
  readonly options: { nullable?: boolean; default?: unknown; select?: boolean; generatedType?: string };
}

interface Relation extends Recorded {
  readonly relationType: string;
}

export interface Store extends Record<'tables' | 'generations', readonly Recorded[]> {
  readonly columns: readonly Column[];
  readonly embeddeds: readonly (Recorded & { type(): Class })[];
  readonly relations: readonly Relation[];
}

const storesByClass = new WeakMap<Class, Store>();

export function isEntity(type: Class | undefined): boolean {
  return type !== undefined && (globalStore()?.tables.some(({ target }) => target === type) ?? false);
}

export function isRelation(type: Class, key: string): boolean {
  const isIt = ({ target, propertyName }: Relation): boolean =>
    propertyName === key && isClass(target) && inherits(type, target);
  return globalStore()?.relations.some(isIt) ?? false;
}

function globalStore(): Store | undefined {
  return (globalThis as { typeormMetadataArgsStorage?: Store }).typeormMetadataArgsStorage;
}

/** The records of a class and of all that it inherits. */
export function storeOf(type: Class): Store | undefined {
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
