// How class-transformer records its decorators. Callers bring the store, since the package is an optional peer.
import type { Class } from '../shared/class.js';

/** What `@Type` recorded. */
export interface TypeDecoration {
  readonly reflectedType: unknown;
  readonly typeFunction?: (place?: object) => unknown;
  readonly options?: {
    readonly discriminator?: { readonly property: string; readonly subTypes: { name: string; value: Class }[] };
    readonly keepDiscriminatorProperty?: boolean;
  };
}

/** What `@Transform`, `@Expose` or `@Exclude` recorded. */
interface Step {
  readonly propertyName: string;
  readonly options?: { readonly name?: string; readonly toClassOnly?: boolean; readonly toPlainOnly?: boolean };
}

/** By class, then by property. The property is undefined for a decorator on the class. */
type Table<Entry> = Map<unknown, Map<string | undefined, Entry>>;

/** class-transformer's `defaultMetadataStorage`. */
export interface TransformerStore {
  readonly _typeMetadatas: Table<TypeDecoration>;
  readonly _transformMetadatas: Table<Step[]>;
  readonly _exposeMetadatas: Table<Step>;
  readonly _excludeMetadatas: Table<Step>;
  findTypeMetadata(type: Class, property: string): TypeDecoration | undefined;
  findTransformMetadatas(type: Class, property: string, direction: number): Step[];
  getExposedMetadatas(type: Class): Step[];
  getExcludedMetadatas(type: Class): Step[];
}

/** A decorator that makes `plainToInstance` convert, rename or drop input. */
export type InputDecoration =
  | { readonly name: 'Type'; readonly key: string; readonly typed: TypeDecoration }
  | { readonly name: 'Transform' | 'Expose' | 'Exclude'; readonly key: string | undefined };

/** The input decorators that are written on the class of `prototype` itself. */
export function inputDecorationsOn(store: Partial<TransformerStore>, prototype: object): InputDecoration[] {
  const entriesOf = <Entry>(table: Table<Entry> | undefined): [string | undefined, Entry][] => [
    ...(table?.get(prototype.constructor) ?? []),
  ];
  const isForInput = ({ options }: Step): boolean => !options?.toPlainOnly || options.toClassOnly === true;
  const found: InputDecoration[] = [];
  for (const [key, steps] of entriesOf(store._transformMetadatas)) {
    if (steps.some(isForInput)) found.push({ name: 'Transform', key });
  }
  for (const [key, typed] of typeDecorationsOn(store, prototype) ?? []) found.push({ name: 'Type', key, typed });
  for (const [key, step] of entriesOf(store._exposeMetadatas)) {
    if (isForInput(step) && (step.options?.name ?? key) !== key) found.push({ name: 'Expose', key });
  }
  for (const [key, step] of entriesOf(store._excludeMetadatas)) {
    if (isForInput(step)) found.push({ name: 'Exclude', key });
  }
  return found;
}

/** The `@Type` decorators that are written on the class of `prototype` itself, by property. */
export function typeDecorationsOn(
  store: Partial<TransformerStore>,
  prototype: object,
): ReadonlyMap<string, TypeDecoration> | undefined {
  return store._typeMetadatas?.get(prototype.constructor) as Map<string, TypeDecoration> | undefined;
}

/** What `typeNamedBy` gives for a function that looks at the input, as `({ object }) => types[object.kind]` does. */
export const chosenByInput = Symbol('chosenByInput');

/**
 * The type that a `@Type` names. The function is called to see if it reads its argument, since many are written
 * `(type) => Item` and do not.
 */
export function typeNamedBy({ typeFunction, reflectedType }: TypeDecoration): unknown {
  if (!typeFunction?.length) return typeFunction?.() ?? reflectedType;
  let isRead = false;
  const place = {};
  for (const key of ['object', 'newObject', 'property']) {
    Object.defineProperty(place, key, { enumerable: true, get: () => ((isRead = true), {}) });
  }
  try {
    const named = typeFunction(place) ?? reflectedType;
    return isRead ? chosenByInput : named;
  } catch {
    return chosenByInput;
  }
}
