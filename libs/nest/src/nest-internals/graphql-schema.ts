// What @nestjs/graphql keeps of a schema, read without loading it.
import type { ModulesContainer } from '@nestjs/core';
import type { PathSegment } from '../../../core/src/index.js';
import { type Class, nameOf, prototypeChain } from '../../../core/src/internal.js';

export type FieldFunction = (this: unknown, ...args: unknown[]) => unknown;

export interface SchemaField {
  resolve?: FieldFunction;
  subscribe?: FieldFunction;
}

interface SchemaHost {
  /** Its getter would throw for a gateway, which has none. */
  readonly _schema?: { getTypeMap(): Record<string, { getFields?(): Record<string, SchemaField> }> };
}

interface InputMetadata {
  readonly properties?: readonly { name: string; schemaName: string; typeFn?(): unknown }[];
}

interface TypeMetadataStorage {
  getInputTypeMetadataByTarget(type: unknown): InputMetadata | undefined;
  getArgumentsMetadataByTarget(type: unknown): InputMetadata | undefined;
}

/** The fields of the schemas that the application serves, once its modules are initialised. Drivers read them on use. */
export function servedFieldsOf(modules: ModulesContainer): SchemaField[] {
  return [...modules.values()]
    .filter(({ metatype }) => nameOf(metatype) === 'GraphQLModule')
    .flatMap(({ providers }) => [...providers.values()].filter(({ name }) => name === 'GraphQLSchemaHost'))
    .flatMap(({ instance }) => Object.entries((instance as SchemaHost)._schema?.getTypeMap() ?? {}))
    .flatMap(([name, type]) => (name.startsWith('__') ? [] : Object.values(type.getFields?.() ?? {})));
}

/** A path into an input class, with the names that `@Field({ name })` gave. */
export function inSchemaNames(inputType: unknown, segments: readonly PathSegment[]): PathSegment[] {
  const storage = (globalThis as { GqlTypeMetadataStorage?: TypeMetadataStorage }).GqlTypeMetadataStorage;
  let type = inputType;
  return segments.map((segment) => {
    if (typeof segment === 'number' || typeof type !== 'function' || !storage) return segment;
    const field = prototypeChain(type as Class)
      .map(
        ({ constructor }) =>
          storage.getInputTypeMetadataByTarget(constructor) ?? storage.getArgumentsMetadataByTarget(constructor),
      )
      .flatMap((metadata) => metadata?.properties ?? [])
      .findLast(({ name }) => name === segment);
    type = field?.typeFn?.();
    return field?.schemaName ?? segment;
  });
}
