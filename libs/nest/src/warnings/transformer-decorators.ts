import { createRequire } from 'node:module';
import { type Class, levelsOf, once } from '../../../core/src/internal.js';

interface Decoration {
  readonly typeFunction?: () => unknown;
  readonly options?: { readonly name?: string; readonly toClassOnly?: boolean; readonly toPlainOnly?: boolean };
}

/** By class, then by property; the key is undefined for a decorator on the class. */
type Table = Map<unknown, Map<string | undefined, Decoration | Decoration[]>>;

const tables = {
  Transform: '_transformMetadatas',
  Type: '_typeMetadatas',
  Exclude: '_excludeMetadatas',
  Expose: '_exposeMetadatas',
};

/** Only the storage is loaded, and only if the package is installed. */
const storage = once((): Record<string, Table | undefined> => {
  try {
    return createRequire(import.meta.url)('class-transformer/cjs/storage.js').defaultMetadataStorage ?? {};
  } catch {
    return {};
  }
});

/** class-transformer's decorators that would change input, but for a `@Type` that names one of the `bound` classes. */
export function inputDecoratorsOf(type: Class, bound: readonly Class[]): string[] {
  const changesInput = (decorator: string, key: string | undefined, { options, typeFunction }: Decoration): boolean => {
    if (options?.toPlainOnly && !options.toClassOnly) return false;
    if (decorator === 'Expose') return (options?.name ?? key) !== key;
    return decorator !== 'Type' || typeFunction?.length !== 0 || !bound.includes(typeFunction() as Class);
  };
  return Object.entries(tables).flatMap(([decorator, table]) =>
    levelsOf(type).flatMap(({ prototype, keeps }) =>
      [...(storage()[table]?.get(prototype.constructor) ?? [])]
        .filter(
          ([key, found]) => (!key || keeps(key)) && [found].flat().some((one) => changesInput(decorator, key, one)),
        )
        .map(([key]) => `@${decorator} on ${key ?? 'the class'}`),
    ),
  );
}
