// What `@Field` of @nestjs/graphql records. Its stores are global, so the package need not be loaded.
import { type Class, levelsOf } from '../../../core/src/internal.js';

interface GraphqlStores {
  readonly GqlLazyMetadataStorageHost?: { load?(types: unknown[], options: object): void };
  readonly GqlTypeMetadataStorage?: {
    readonly metadataByTargetCollection?: {
      get?(type: unknown): { fields?: { getByName?(name: string): { typeFn?(): unknown } | undefined } };
    };
  };
}

/** The type of a field, or of its members, in a code-first schema. Undefined where that cannot be told. */
export function graphqlFieldTypeOf(type: Class, key: string): unknown {
  const { GqlLazyMetadataStorageHost: lazy, GqlTypeMetadataStorage: store } = globalThis as GraphqlStores;
  const owners = levelsOf(type).map(({ prototype }) => prototype.constructor);
  try {
    // The schema is built later. The package's mapped types read the fields early in the same way.
    lazy?.load?.(owners, { skipFieldLazyMetadata: true });
    const fields = owners.map((owner) => store?.metadataByTargetCollection?.get?.(owner).fields?.getByName?.(key));
    return fields.findLast(Boolean)?.typeFn?.();
  } catch {
    // A field without a type is the package's to report.
    return undefined;
  }
}
