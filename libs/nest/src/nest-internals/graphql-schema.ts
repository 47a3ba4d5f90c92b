// What @nestjs/graphql keeps of a schema, read without loading it.
import type { ModulesContainer } from '@nestjs/core';
import { nameOf } from '../../../core/src/internal.js';

export type FieldFunction = (this: unknown, ...args: unknown[]) => unknown;

export interface SchemaField {
  resolve?: FieldFunction;
  subscribe?: FieldFunction;
}

interface SchemaHost {
  /** The private field is read, since the public getter throws for a federation gateway, which has no schema. */
  readonly _schema?: { getTypeMap(): Record<string, { getFields?(): Record<string, SchemaField> }> };
}

/**
 * The fields of the schemas that the application serves, once its modules are initialised. Drivers read a field's
 * functions on each use.
 */
export function servedFieldsOf(modules: ModulesContainer): SchemaField[] {
  return [...modules.values()]
    .filter(({ metatype }) => nameOf(metatype) === 'GraphQLModule')
    .flatMap(({ providers }) => [...providers.values()].filter(({ name }) => name === 'GraphQLSchemaHost'))
    .flatMap(({ instance }) => Object.entries((instance as SchemaHost)._schema?.getTypeMap() ?? {}))
    .flatMap(([name, type]) => (name.startsWith('__') ? [] : Object.values(type.getFields?.() ?? {})));
}
