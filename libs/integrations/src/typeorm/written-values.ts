import type { EntityMetadata } from 'typeorm';
import { type ColumnMetadata, type EmbeddedMetadata, isOwnMember, type RelationMetadata } from './members.js';

export type WriteOperation = 'insert' | 'update';

type Values = Record<string, unknown>;

/** What to leave out when validating an entity or an embedded object. */
export interface Exemptions {
  /** Properties whose value in the database will not be the one that the object holds. */
  readonly unwritten: ReadonlySet<string>;
  readonly relations: ReadonlySet<string>;
}

/**
 * The object to validate for a write: `values`, or a copy without its SQL functions, which rules across fields must
 * not mistake for values. It and each embedded object get an entry in `exemptions`.
 */
export function writtenValues(
  values: Values,
  shape: EntityMetadata | EmbeddedMetadata,
  operation: WriteOperation,
  exemptions: WeakMap<object, Exemptions>,
): object {
  const isOwn = (member: ColumnMetadata | RelationMetadata): boolean => isOwnMember(shape, member);
  const relations = shape.relations.filter(isOwn);
  const unwritten = new Set<string>();
  const replaced: Values = {};

  for (const column of shape.columns.filter((column) => isOwn(column) && !column.isVirtual)) {
    if (!isWritten(column, values, operation)) unwritten.add(column.propertyName);
  }
  for (const relation of relations) {
    const related = relatedValue(relation, values);
    const isLeftAlone = related === undefined && (operation === 'update' || isSetByColumns(relation, values));
    if (isLeftAlone || related instanceof Promise) unwritten.add(relation.propertyName);
  }
  for (const [key, value] of Object.entries(values)) {
    if (typeof value !== 'function' || !shape.columns.some(({ propertyName }) => propertyName === key)) continue;
    unwritten.add(key);
    replaced[key] = undefined;
  }
  for (const embedded of shape.embeddeds) {
    const inner = values[embedded.propertyName];
    if (inner === undefined && operation === 'update') unwritten.add(embedded.propertyName);
    if (typeof inner !== 'object' || inner === null || Array.isArray(inner)) continue;
    const written = writtenValues(inner as Values, embedded, operation, exemptions);
    if (written !== inner) replaced[embedded.propertyName] = written;
  }

  const written = Object.keys(replaced).length > 0 ? copyWith(values, replaced) : values;
  exemptions.set(written, { unwritten, relations: new Set(relations.map(({ propertyName }) => propertyName)) });
  return written;
}

function isWritten(column: ColumnMetadata, values: Values, operation: WriteOperation): boolean {
  if (column.generatedType || !(operation === 'insert' ? column.isInsert : column.isUpdate)) return false;
  // Where a relation is itself the column, reading it here could load it.
  if (column.relationMetadata?.propertyName === column.propertyName) return true;
  const value = values[column.propertyName];
  if (value !== undefined) return true;
  if (operation === 'update') return false;
  const { isGenerated, isCreateDate, isUpdateDate, isVersion, relationMetadata } = column;
  const isSetByRelation = relationMetadata !== undefined && Boolean(relatedValue(relationMetadata, values));
  return !(isGenerated || isCreateDate || isUpdateDate || isVersion || isSetByRelation || column.default !== undefined);
}

/** Never calls a lazy relation's getter. */
function relatedValue({ propertyName, isLazy }: RelationMetadata, values: Values): unknown {
  if (!isLazy) return values[propertyName];
  return values[`__${propertyName}__`] ?? Object.getOwnPropertyDescriptor(values, propertyName)?.value;
}

/** As when `authorId` is given in place of `author`. */
function isSetByColumns({ joinColumns, propertyName, isManyToMany }: RelationMetadata, values: Values): boolean {
  const isSet = (column: ColumnMetadata): boolean =>
    column.propertyName !== propertyName && (values[column.propertyName] ?? null) !== null;
  return !isManyToMany && joinColumns.length > 0 && joinColumns.every(isSet);
}

function copyWith(values: Values, replaced: Values): object {
  return Object.create(Object.getPrototypeOf(values) as object | null, {
    ...Object.getOwnPropertyDescriptors(values),
    ...Object.getOwnPropertyDescriptors(replaced),
  }) as object;
}
