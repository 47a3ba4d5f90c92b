import { createRequire } from 'node:module';
import {
  type Class,
  inputDecorationsOn,
  levelsOf,
  once,
  type TransformerStore,
  typeNamedBy,
} from '../../../core/src/internal.js';

/** Only the store is loaded, and only if the package is installed. */
const store = once((): Partial<TransformerStore> => {
  try {
    return createRequire(import.meta.url)('class-transformer/cjs/storage.js').defaultMetadataStorage ?? {};
  } catch {
    return {};
  }
});

/** class-transformer's decorators that would change input, but for a `@Type` that names one of the `bound` classes. */
export function inputDecoratorsOf(type: Class, bound: readonly Class[]): string[] {
  return levelsOf(type).flatMap(({ prototype, keeps }) =>
    inputDecorationsOn(store(), prototype)
      .filter(({ key }) => !key || keeps(key))
      .filter((found) => found.name !== 'Type' || !bound.includes(typeNamedBy(found.typed) as Class))
      .map(({ name, key }) => `@${name} on ${key ?? 'the class'}`),
  );
}
