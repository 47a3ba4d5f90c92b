// All that core knows of Nest, which it may not import.
import { type Class, classOf, prototypeChain } from '../shared/class.js';
import { isObject } from '../shared/value-types.js';

export interface InjectedProperty {
  readonly key: string | symbol;
  readonly type: unknown;
}

const PROPERTIES_KEY = 'self:properties_metadata';

type PropertyFilter = (property: InjectedProperty) => boolean;

export function isInjectable(type: Class): boolean {
  return Reflect.hasMetadata('__injectable__', type);
}

function injectedPropertiesOf(type: Class): InjectedProperty[] {
  return (Reflect.getMetadata(PROPERTIES_KEY, type) ?? []) as InjectedProperty[];
}

/** What `@Inject` does to a property, but on the very class that Nest is given, which may be a Proxy. Repeatable. */
export function injectProperty(type: Class, property: InjectedProperty): void {
  const present = injectedPropertiesOf(type);
  if (!present.some(({ key }) => key === property.key))
    Reflect.defineMetadata(PROPERTIES_KEY, [...present, property], type);
}

/** Whether Nest would inject a constructor parameter, or a property that `counts`. */
export function declaresInjections(type: Class, counts: PropertyFilter = () => true): boolean {
  const list = (key: string): unknown[] => (Reflect.getMetadata(key, type) ?? []) as unknown[];
  return (
    list('design:paramtypes').length > 0 ||
    list('self:paramtypes').length > 0 ||
    injectedPropertiesOf(type).some(counts)
  );
}

/** Whether `new` alone would leave the instance without something that it expects. */
export function needsInjection(type: Class, counts?: PropertyFilter): boolean {
  return prototypeChain(type).some((link) => link.constructor.length > 0) || declaresInjections(type, counts);
}

export function isNamedMappedType(type: Class): boolean {
  return /inheritPropertyInitializers\)?\(this\b/.test(Function.prototype.toString.call(type));
}

/**
 * Whether a class looks like one of Nest's mapped types, even if minified: it has only a constructor without
 * parameters, which passes `this` and a variable to a helper.
 */
function hasMappedTypeShape(type: Class): boolean {
  const isBare = type.length === 0 && Reflect.ownKeys(type.prototype as object).length === 1;
  const source = isBare ? Function.prototype.toString.call(type) : '';
  return /^class\s*[\w$]*\s*\{\s*(?:static\s*\{[^}]*\}\s*)?constructor\(\)[^]*\(this,\s*[\w$]+[,)]/.test(source);
}

/**
 * The classes that one of Nest's mapped types was made from. It holds them only in a closure. But its constructor
 * creates an instance of each and lists its keys, so they are found by watching that call during one synchronous `new`.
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
