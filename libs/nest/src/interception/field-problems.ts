import {
  type Class,
  type DeclarationProblem,
  findDeclarations,
  nameOf,
  prototypeChain,
} from '../../../core/src/internal.js';

/**
 * Reports constraints on fields that hold a function. Such a field looks like a method, but its calls are not checked.
 */
export function fieldProblems(type: Class, instance: object | undefined): DeclarationProblem[] {
  if (!instance) return [];
  const keys: string[] = [];
  for (const prototype of prototypeChain(type))
    findDeclarations(prototype)?.properties.forEach((_, key) => keys.push(key));
  return keys
    .filter((key) => typeof Object.getOwnPropertyDescriptor(instance, key)?.value === 'function')
    .map((key) => ({
      code: 'never-runs',
      location: `${nameOf(type)}.${key}`,
      problem: 'a constraint on a function-valued field would never run',
      remedy: 'Make it a method',
    }));
}
