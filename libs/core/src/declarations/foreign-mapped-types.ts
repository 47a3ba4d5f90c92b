import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { type Class, classOf, nameOf, prototypeChain } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { isObject } from '../shared/value-types.js';

const sourcesByPrototype = new WeakMap<object, readonly Class[] | 'unknown'>();

/** Nest's `PartialType` and its siblings copy none of our constraints, so a class built with them must be refused. */
export function mappedTypeProblems(type: Class, hasOwnRules: (source: Class) => boolean): DeclarationProblem[] {
  return prototypeChain(type).flatMap((prototype) => {
    const sources = getOrCreate(sourcesByPrototype, prototype, () => findSources(prototype.constructor as Class));
    const lost = sources === 'unknown' ? ['its source class'] : sources.filter(hasOwnRules).map(nameOf);
    if (lost.length === 0) return [];
    return {
      location: nameOf(type),
      problem: `it is built with Nest's PartialType, PickType, OmitType or IntersectionType, which drop the constraints of ${lost.join(' and ')}`,
      remedy: 'Use PartialOf, PickOf, OmitOf or Mixin from nestjs-method-validation',
    };
  });
}

/**
 * A mapped type keeps its source in a closure alone. Its constructor makes an instance of the source and lists that
 * instance's keys, so watching that one call, for the length of one synchronous `new`, reveals the class.
 */
function findSources(type: Class): readonly Class[] | 'unknown' {
  if (!/inheritPropertyInitializers\)?\(this\b/.test(Function.prototype.toString.call(type))) return [];
  const sources = new Set<Class>();
  const listKeys = Object.getOwnPropertyNames;
  const watch = (value: unknown): string[] => {
    const source = isObject(value) ? classOf(value) : undefined;
    if (source) sources.add(source);
    return listKeys(value);
  };
  if (!Reflect.set(Object, 'getOwnPropertyNames', watch)) return 'unknown';
  try {
    Reflect.construct(type, []);
  } catch {
    return 'unknown';
  } finally {
    Object.getOwnPropertyNames = listKeys;
  }
  return sources.size > 0 ? [...sources] : 'unknown';
}
