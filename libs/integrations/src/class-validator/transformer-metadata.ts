import { Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { type Class, prototypeChain } from '../../../core/src/internal.js';

/** What `@Type` recorded. */
export interface TypeDecoration {
  readonly reflectedType: unknown;
  readonly typeFunction?: (place?: object) => unknown;
  readonly options?: {
    readonly discriminator?: { readonly property: string; readonly subTypes: { name: string; value: Class }[] };
    readonly keepDiscriminatorProperty?: boolean;
  };
}

interface Step {
  readonly propertyName: string;
  readonly options?: { readonly name?: string; readonly toClassOnly?: boolean; readonly toPlainOnly?: boolean };
}

/** The key is undefined for a decorator on the class. */
type Table<Entry> = Map<unknown, Map<string | undefined, Entry>>;

export const transformerStorage = defaultMetadataStorage as {
  readonly _typeMetadatas: Table<TypeDecoration>;
  readonly _transformMetadatas: Table<Step[]>;
  readonly _exposeMetadatas: Table<Step>;
  readonly _excludeMetadatas: Table<Step>;
  findTypeMetadata(type: Class, property: string): TypeDecoration | undefined;
  findTransformMetadatas(type: Class, property: string, direction: number): Step[];
  getExposedMetadatas(type: Class): Step[];
  getExcludedMetadatas(type: Class): Step[];
};

/** False where a bundler has given the decorators another copy of the storage than this file. */
export function seesTransformerDecorators(): boolean {
  class Probe {}
  Type(() => Probe)(Probe.prototype, 'probe');
  return transformerStorage._typeMetadatas.delete(Probe);
}

function entriesOf<Entry>(table: Table<Entry>, type: Class): [string | undefined, Entry][] {
  return prototypeChain(type).flatMap((prototype) => [...(table.get(prototype.constructor) ?? [])]);
}

/** The nearest `@Type` of each property. */
export function typeDecorationsOf(type: Class): Map<string, TypeDecoration> {
  return new Map(entriesOf(transformerStorage._typeMetadatas, type) as [string, TypeDecoration][]);
}

function onInput({ options }: Step): boolean {
  return !options?.toPlainOnly || options.toClassOnly === true;
}

/** The properties with a `@Transform` that applies to input. */
export function transformedKeysOf(type: Class): string[] {
  return entriesOf(transformerStorage._transformMetadatas, type).flatMap(([key, steps]) =>
    key && steps.some(onInput) ? key : [],
  );
}

/** The decorators that make `plainToInstance` change, rename or drop input, such as `@Transform on email`. */
export function inputTransformsOf(type: Class): string[] {
  const named = (decorator: string, entries: [string | undefined, unknown][]): string[] =>
    entries.map(([key]) => `@${decorator} on ${key ?? 'the class'}`);
  const transforms = entriesOf(transformerStorage._transformMetadatas, type).filter(([, steps]) => steps.some(onInput));
  const renames = entriesOf(transformerStorage._exposeMetadatas, type).filter(
    ([key, step]) => (step.options?.name ?? key) !== key,
  );
  const exclusions = entriesOf(transformerStorage._excludeMetadatas, type).filter(([, step]) => onInput(step));
  return [...named('Transform', transforms), ...named('Expose({ name })', renames), ...named('Exclude', exclusions)];
}
