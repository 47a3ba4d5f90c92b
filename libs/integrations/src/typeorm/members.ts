import type { EntityMetadata } from 'typeorm';

export type ColumnMetadata = EntityMetadata['columns'][number];
export type RelationMetadata = EntityMetadata['relations'][number];
export type EmbeddedMetadata = EntityMetadata['embeddeds'][number];

/** Whether the member is directly in `owner`. An entity's lists also hold the members of its embedded objects. */
export function isOwnMember(
  owner: EntityMetadata | EmbeddedMetadata,
  { embeddedMetadata }: ColumnMetadata | RelationMetadata,
): boolean {
  return !embeddedMetadata || embeddedMetadata === owner;
}
