import { Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import {
  type Class,
  type InputDecoration,
  inputDecorationsOn,
  prototypeChain,
  type TransformerStore,
  type TypeDecoration,
  typeDecorationsOn,
} from '../../../core/src/internal.js';

export const transformerStorage = defaultMetadataStorage as TransformerStore;

/** False where a bundler has given the decorators another copy of the storage than this file. */
export function seesTransformerDecorators(): boolean {
  class Probe {}
  Type(() => Probe)(Probe.prototype, 'probe');
  return transformerStorage._typeMetadatas.delete(Probe);
}

function inputDecorationsOf(type: Class): InputDecoration[] {
  return prototypeChain(type).flatMap((prototype) => inputDecorationsOn(transformerStorage, prototype));
}

/** The nearest `@Type` of each property. */
export function typeDecorationsOf(type: Class): Map<string, TypeDecoration> {
  const nearest = new Map<string, TypeDecoration>();
  for (const prototype of prototypeChain(type)) {
    typeDecorationsOn(transformerStorage, prototype)?.forEach((typed, key) => nearest.set(key, typed));
  }
  return nearest;
}

/** The properties with a `@Transform` that applies to input. */
export function transformedKeysOf(type: Class): string[] {
  return inputDecorationsOf(type).flatMap(({ name, key }) => (name === 'Transform' && key) || []);
}

/** The decorators besides `@Type` that change, rename or drop input, such as `@Transform on email`. */
export function inputTransformsOf(type: Class): string[] {
  return inputDecorationsOf(type).flatMap(({ name, key }) =>
    name === 'Type' ? [] : `@${name === 'Expose' ? 'Expose({ name })' : name} on ${key ?? 'the class'}`,
  );
}
