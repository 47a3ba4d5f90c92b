// All that core knows of Nest, which it may not import.
import { type Class, classOf, prototypeChain } from '../shared/class.js';
import { isObject } from '../shared/value-types.js';

export function isInjectable(type: Class): boolean {
  return Reflect.hasMetadata('__injectable__', type);
}

/** Whether Nest would inject a constructor parameter or a property. */
export function declaresInjections(type: Class): boolean {
  return ['design:paramtypes', 'self:paramtypes', 'self:properties_metadata'].some(
    (key) => ((Reflect.getMetadata(key, type) ?? []) as unknown[]).length > 0,
  );
}

/** Whether `new` alone would leave the instance without something that it expects. */
export function needsInjection(type: Class): boolean {
  return prototypeChain(type).some((link) => link.constructor.length > 0) || declaresInjections(type);
}

export function isNamedMappedType(type: Class): boolean {
  return /inheritPropertyInitializers\)?\(this\b/.test(Function.prototype.toString.call(type));
}

/** Under any names: a class of nothing but a constructor without parameters, which hands `this` and a variable to a helper. */
function hasMappedTypeShape(type: Class): boolean {
  const isBare = type.length === 0 && Reflect.ownKeys(type.prototype as object).length === 1;
  const source = isBare ? Function.prototype.toString.call(type) : '';
  return /^class\s*[\w$]*\s*\{\s*(?:static\s*\{[^}]*\}\s*)?constructor\(\)[^]*\(this,\s*[\w$]+[,)]/.test(source);
}

/**
 * A mapped type keeps its source in a closure alone. Its constructor makes an instance of the source and lists that
 * instance's keys, so watching that one call, for the length of one synchronous `new`, reveals the class.
 */
export function mappedTypeSources(type: Class): readonly Class[] | 'unknown' {
  if (isNamedMappedType(type)) {
    const sources = watchConstruction(type);
    return sources.length > 0 ? sources : 'unknown';
  }
  return hasMappedTypeShape(type) ? watchConstruction(type).filter((source) => source !== type) : [];
}

function watchConstruction(type: Class): Class[] {
  const sources = new Set<Class>();
  const listKeys = Object.getOwnPropertyNames;
  const watch = (value: unknown): string[] => {
    const source = isObject(value) ? classOf(value) : undefined;
    if (source) sources.add(source);
    return listKeys(value);
  };
  if (!Reflect.set(Object, 'getOwnPropertyNames', watch)) return [];
  try {
    Reflect.construct(type, []);
  } catch {
    return [];
  } finally {
    Object.getOwnPropertyNames = listKeys;
  }
  return [...sources];
}
