import type { Element, InputParameter, MethodModel } from '../elements/element.js';
import { writtenCleaningOf } from '../elements/resolve-cleaning.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';

/** The cleaning decorators on a method that would never run. `inputs` are those of a handler that binds them. */
export function cleaningProblems(method: MethodModel, inputs: readonly InputParameter[] = []): DeclarationProblem[] {
  const isBound = (index: number): boolean =>
    inputs.some((input) => input.index === index && (input.source !== 'unbound' || input.afterPipes));
  return [
    ...method.parameters.flatMap(({ index, element }) => {
      if (!isBound(index)) return neverRuns(element);
      if (!element.uses.some(({ definition }) => definition.role === 'from')) return [];
      const remedy = "Give the key to Nest's decorator, as in @Query('page_size')";
      return [{ code: 'never-runs', location: element.location(), problem: '@From is on a parameter', remedy }];
    }),
    ...[method.crossParameter, method.returns].flatMap(neverRuns),
  ];
}

function neverRuns(element: Element): DeclarationProblem[] {
  return writtenCleaningOf(element).map((name) => ({
    code: 'never-runs',
    location: element.location(),
    problem: `@${name} would never run: only a client's input is cleaned, while a handler binds it`,
    remedy: 'Move it to the parameter of the handler, or to a property of its DTO',
  }));
}
