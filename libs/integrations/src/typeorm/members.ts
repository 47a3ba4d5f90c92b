import type { EntityMetadata } from 'typeorm';

export type Column = EntityMetadata['columns'][number];
export type Relation = EntityMetadata['relations'][number];
export type Embedded = EntityMetadata['embeddeds'][number];

/** Whether the member is directly in `owner`. An entity's lists also hold the members of its embedded objects. */
export function isOwnMember(owner: EntityMetadata | Embedded, { embeddedMetadata }: Column | Relation): boolean {
  return !embeddedMetadata || embeddedMetadata === owner;
}
