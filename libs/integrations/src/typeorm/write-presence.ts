import type { DataSource, EntityMetadata } from 'typeorm';
import { type Class, classChain, type EntityKnowledge, type Presence } from '../../../core/src/internal.js';
import { type ColumnMetadata, type EmbeddedMetadata, isOwnMember, type RelationMetadata } from './members.js';

/** What a write may leave out or set to null, although the property's declared type does not allow it. */
export function writePresence(dataSource: DataSource): EntityKnowledge {
  return (type) => {
    const shape = shapeOf(dataSource, type);
    return (key) => shape && presenceIn(shape, key);
  };
}

function shapeOf(
  { entityMetadatasMap, entityMetadatas }: DataSource,
  type: Class,
): EntityMetadata | EmbeddedMetadata | undefined {
  const entity = classChain(type)
    .map((link) => entityMetadatasMap.get(link))
    .findLast(Boolean);
  return entity ?? entityMetadatas.flatMap(({ allEmbeddeds }) => allEmbeddeds).find((one) => one.type === type);
}

function presenceIn(shape: EntityMetadata | EmbeddedMetadata, key: string): Presence {
  const isAtKey = (member: ColumnMetadata | RelationMetadata): boolean =>
    member.propertyName === key && isOwnMember(shape, member);
  const relation = shape.relations.find(isAtKey);
  if (relation) {
    const isToOne = relation.isManyToOne || relation.isOneToOne;
    const isRequired = isToOne && relation.joinColumns.some(({ isNullable }) => !isNullable);
    return { optional: !isRequired || isFilledByParent(relation), nullable: isToOne && !isRequired };
  }
  const column = shape.columns.find(isAtKey);
  if (column) return { optional: mayBeLeftOut(column), nullable: column.isNullable };
  const embedded = shape.embeddeds.find(({ propertyName }) => propertyName === key);
  // A property that is not a column is not written at all.
  return { optional: embedded?.columnsFromTree.every(mayBeLeftOut) ?? true, nullable: false };
}

function mayBeLeftOut(column: ColumnMetadata): boolean {
  const { isNullable, isDiscriminator, isVirtualProperty, isCreateDate, isUpdateDate, relationMetadata } = column;
  const isFilled = isDiscriminator || isVirtualProperty || isCreateDate || isUpdateDate || column.default !== undefined;
  return isNullable || isFilled || (relationMetadata !== undefined && isFilledByParent(relationMetadata));
}

/** The parent's cascade sets the key only after the subscriber has seen the child. */
function isFilledByParent({ inverseRelation }: RelationMetadata): boolean {
  return inverseRelation?.isCascadeInsert ?? false;
}
