import type { MethodModel } from '../elements/element.js';
import { mixesTargets } from '../elements/uses.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';

/** A composition of argument and result rules that the model could not take apart: all its parts see the arguments. */
export function mixedComposition({ crossParameter: { uses, location } }: MethodModel): DeclarationWarning[] {
  return uses
    .filter((use) => mixesTargets(use))
    .map(({ definition }) => ({
      code: 'mixed-composition',
      location: location(),
      problem: `@${definition.name} has a rule about the arguments, so its other rules see the argument array and never the result`,
      remedy: "Move them to @Returns(...), or define it with target: 'parameters' if that is meant",
    }));
}
