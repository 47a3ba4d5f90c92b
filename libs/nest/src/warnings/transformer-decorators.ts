import { type Class, inputDecorationsOn, levelsOf, typeNamedBy } from '../../../core/src/internal.js';
import { transformerStore } from '../reflection/transformer-store.js';

/** class-transformer's decorators that would change input, but for a `@Type` that names one of the `bound` classes. */
export function inputDecoratorsOf(type: Class, bound: readonly Class[]): string[] {
  return levelsOf(type).flatMap(({ prototype, keeps }) =>
    inputDecorationsOn(transformerStore(), prototype)
      .filter(({ key }) => !key || keeps(key))
      .filter((found) => found.name !== 'Type' || !bound.includes(typeNamedBy(found.typed) as Class))
      .map(({ name, key }) => `@${name} on ${key ?? 'the class'}`),
  );
}
