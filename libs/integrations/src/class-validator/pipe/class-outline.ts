import {
  type Class,
  getOrCreate,
  prototypeChain,
  typeNamedBy,
  userClassOf,
  valueTypeOf,
} from '../../../../core/src/internal.js';
import { hasRules } from '../properties/property.js';
import { typeDecorationsOf } from '../transformer-metadata.js';
import { decorationsOn, implementationsOf, kinds } from '../validator-metadata.js';

/** What start-up needs of a class that is left to the pipe. It costs a fraction of the class's model. */
export interface ClassOutline {
  /** The classes that its class-validator and class-transformer decorators lead to. */
  readonly held: readonly Class[];
  /** The classes that a `@ValidateNested` with a `@Type` leads to. */
  readonly nested: readonly Class[];
  /** Its decorators are used in the usual ways only, in which the adapter finds nothing to warn of. */
  readonly isUsual: boolean;
}

const outlines = new WeakMap<Class, ClassOutline>();

export function outlineOf(type: Class): ClassOutline {
  return getOrCreate(outlines, type, () => readOutline(type));
}

function readOutline(type: Class): ClassOutline {
  let isUsual = true;
  const isNestedByKey = new Map<string, boolean>();
  for (const prototype of prototypeChain(type)) {
    for (const decoration of decorationsOn(prototype)) {
      const { type: kind, propertyName: key } = decoration;
      if (!isNestedByKey.get(key)) isNestedByKey.set(key, kind === kinds.nested);
      const needsValidator = kind === kinds.custom || kind === kinds.defined;
      if (kind === kinds.promise || (needsValidator && implementationsOf(decoration).length === 0)) isUsual = false;
    }
  }

  const held: Class[] = [];
  const nested: Class[] = [];
  const hold = (candidate: unknown): Class | undefined => {
    const found = userClassOf(candidate);
    if (found) held.push(found);
    return found;
  };
  const types = typeDecorationsOf(type);
  types.forEach((typed, key) => {
    const named = typeNamedBy(typed);
    const target = hold(named);
    const variants = typed.options?.discriminator?.subTypes;
    hold(typed.reflectedType);
    for (const { value } of variants ?? []) hold(value);
    const isNested = isNestedByKey.get(key);
    if (isNested === undefined) return;
    if (isNested && target && !variants && hasRules(target)) nested.push(target);
    else if (isNested || variants || valueTypeOf(named) === undefined) isUsual = false;
  });
  isNestedByKey.forEach((isNested, key) => {
    if (key in type.prototype) isUsual = false;
    const emitted = hold(Reflect.getMetadata('design:type', type.prototype as object, key));
    if (isNested ? !types.has(key) : emitted && hasRules(emitted)) isUsual = false;
  });
  return { held, nested, isUsual };
}
