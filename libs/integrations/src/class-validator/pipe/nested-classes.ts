import type { ClassTransformOptions } from 'class-transformer';
import {
  type Class,
  prototypeChain,
  type TypeDecoration,
  typeNamedBy,
  unique,
  userClassOf,
} from '../../../../core/src/internal.js';
import { transformerStorage, typeDecorationsOf } from '../transformer-metadata.js';
import { PLAIN_TO_CLASS } from '../transforms/executor.js';
import { type Decoration, decorationsOn, kinds } from '../validator-metadata.js';

/** The class, and all that its class-validator and class-transformer decorators lead to. */
export function classesBeneath(root: Class): Class[] {
  const classes = new Set([root]);
  for (const type of classes) {
    const emitted = decorationsOf(type).map(({ propertyName }) => emittedTypeOf(type, propertyName));
    const named = [...typeDecorationsOf(type).values()].flatMap(typesNamedBy);
    for (const held of [...emitted, ...named].map(userClassOf)) if (held) classes.add(held);
  }
  return [...classes];
}

/** The `@ValidateNested` properties whose class TypeScript names, but class-transformer does not know. */
export function untypedNestedProperties(type: Class, options: ClassTransformOptions = {}): [string, Class][] {
  if (options.enableImplicitConversion || options.targetMaps) return [];
  const nested = decorationsOf(type).filter((decoration) => decoration.type === kinds.nested);
  return unique(nested.map(({ propertyName }) => propertyName)).flatMap((key): [string, Class][] => {
    const held = userClassOf(emittedTypeOf(type, key));
    const isConverted =
      transformerStorage.findTypeMetadata(type, key) ??
      transformerStorage.findTransformMetadatas(type, key, PLAIN_TO_CLASS)[0];
    return held && !isConverted ? [[key, held]] : [];
  });
}

function decorationsOf(type: Class): Decoration[] {
  return prototypeChain(type).flatMap(decorationsOn);
}

function emittedTypeOf(type: Class, key: string): unknown {
  return Reflect.getMetadata('design:type', type.prototype as object, key);
}

function typesNamedBy(typed: TypeDecoration): unknown[] {
  const variants = typed.options?.discriminator?.subTypes?.map(({ value }) => value) ?? [];
  return [typed.reflectedType, ...variants, typeNamedBy(typed)];
}
