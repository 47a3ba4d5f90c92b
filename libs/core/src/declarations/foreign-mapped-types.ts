import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf, prototypeChain } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { isNamedMappedType, mappedTypeSources } from './nest-conventions.js';

const sourcesByPrototype = new WeakMap<object, readonly Class[] | 'unknown'>();

/**
 * Whether the problem is about a mapped type that a minifier has renamed. That is only a warning, since such
 * applications have always started.
 */
export function isMinifiedMappedType(problem: DeclarationProblem): problem is DeclarationWarning {
  return problem.code === 'mapped-type';
}

/** Nest's `PartialType` and its siblings copy none of our constraints, so a class built with them must be refused. */
export function mappedTypeProblems(type: Class, hasOwnRules: (source: Class) => boolean): DeclarationProblem[] {
  return prototypeChain(type).flatMap((prototype) => {
    const sources = getOrCreate(sourcesByPrototype, prototype, () => mappedTypeSources(prototype.constructor as Class));
    const lost = sources === 'unknown' ? ['its source class'] : sources.filter(hasOwnRules).map(nameOf);
    if (lost.length === 0) return [];
    return {
      ...(isNamedMappedType(prototype.constructor as Class) ? { code: 'foreign-decorator' } : { code: 'mapped-type' }),
      location: nameOf(type),
      problem: `it is built with Nest's PartialType, PickType, OmitType or IntersectionType, which drop the constraints of ${lost.join(' and ')}`,
      remedy: 'Use PartialOf, PickOf, OmitOf or Mixin from nestjs-method-validation',
    };
  });
}
