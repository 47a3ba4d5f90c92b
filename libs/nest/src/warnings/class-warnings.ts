import {
  type Class,
  type DeclarationWarning,
  type Engine,
  findDeclarations,
  nameOf,
  prototypeChain,
} from '../../../core/src/internal.js';
import { decoratedParametersOf } from '../nest-internals/parameters.js';
import { describeMethod } from '../reflection/method-description.js';
import { isGenerated, originOf } from '../reflection/method-origin.js';
import type { FoundMethod } from '../reflection/method-site.js';

/** The constraints of a provider that no call passes through. */
export function classWarnings(engine: Engine, type: Class, methods: readonly FoundMethod[]): DeclarationWarning[] {
  return [...constrainedSetters(type), ...bypassedMethods(engine, type, methods)];
}

function constrainedSetters(type: Class): DeclarationWarning[] {
  const names: string[] = [];
  for (const prototype of prototypeChain(type)) names.push(...(findDeclarations(prototype)?.constrainedSetters ?? []));
  return names.map((name) => ({
    code: 'constrained-setter',
    location: `${nameOf(type)}.${name}`,
    problem: "an assignment is not checked against the constraints on a setter's parameter",
    remedy: 'Make it a method, or put them on the property if they are meant for validate()',
  }));
}

/**
 * Warns of constrained methods that a generated handler may bypass: the handler cannot be traced to its origin, and the
 * method looks like that origin.
 */
function bypassedMethods({ catalog }: Engine, type: Class, methods: readonly FoundMethod[]): DeclarationWarning[] {
  const generated = methods.filter(isGenerated);
  const untraced = generated.find(({ name }) => !originOf(type, name).isElsewhere);
  if (!untraced) return [];
  const traced = generated.map(({ name }) => originOf(type, name).name);
  return methods
    .filter(
      ({ owner, name, handlerKinds }) =>
        handlerKinds.length === 0 && Reflect.hasOwnMetadata('design:returntype', owner, name),
    )
    .filter(({ name }) => !traced.includes(name) && decoratedParametersOf(type, name).length > 0)
    .filter(({ name }) => catalog.constrainedMethods(type).includes(name) && !describeMethod(type, name).isSkipped)
    .map(({ name }) => ({
      code: 'generated-handler',
      location: `${nameOf(type)}.${name}`,
      problem: `Nest calls the generated ${untraced.name} in its place, which has none of its constraints`,
      remedy: 'Pass the input on to a method of a @Validated service, or put @SkipValidation() here',
    }));
}
