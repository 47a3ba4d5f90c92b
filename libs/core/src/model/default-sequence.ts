import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { Default, flatten, type Group, type SimpleGroup } from '../groups/group.js';
import { sequenceProblem } from '../groups/sequence-problem.js';
import { type Class, nameOf } from '../shared/class.js';
import type { RedefinedDefault } from '../elements/element.js';
import { levelsOf } from '../declarations/lineage.js';
import type { Sources } from './sources.js';

/** The redefined default that is nearest to `type`, and what is wrong with it. */
export function redefinedDefaultOf(
  type: Class,
  sources: Sources,
): { readonly sequence: RedefinedDefault | undefined; readonly problems: DeclarationProblem[] } {
  const declared = levelsOf(type).flatMap(({ prototype }) => {
    const steps =
      sources.mappingsOf(prototype).findLast((rules) => rules.defaultGroupSequence)?.defaultGroupSequence ??
      sources.decoratorsOf(prototype)?.defaultSequence;
    if (!steps) return [];
    const owner = prototype.constructor as Class;
    return { owner, steps, covers: new Set(levelsOf(owner).map((level) => level.prototype)) };
  });
  const [sequence, rival] = declared.filter(
    ({ owner }, index) =>
      !declared.some((other, at) => (other.owner === owner ? at < index : other.covers.has(owner.prototype as object))),
  );
  if (!sequence) return { sequence, problems: [] };
  const problems = [
    typeof sequence.steps === 'function' ? undefined : defaultSequenceProblem(type, sequence.steps),
    rival && {
      code: 'invalid-group',
      location: nameOf(type),
      problem: `it mixes the default group sequences of ${nameOf(sequence.owner)} and ${nameOf(rival.owner)}, and only one can run`,
      remedy: 'Give it a @DefaultGroupSequence of its own',
    },
  ];
  return { sequence, problems: problems.filter((problem) => problem !== undefined) };
}

/** The steps of a redefined default. As in Bean Validation, the class itself may stand for `Default`. */
export function defaultSteps(type: Class, steps: readonly Group[]): SimpleGroup[] {
  const isOwnClass = (step: SimpleGroup): boolean =>
    levelsOf(type).some(({ prototype }) => prototype.constructor === step);
  return flatten(steps).map((step) => (isOwnClass(step) ? Default : step));
}

export function defaultSequenceProblem(type: Class, steps: readonly Group[]): DeclarationProblem | undefined {
  const location = nameOf(type);
  const malformed = sequenceProblem(location, steps);
  if (malformed || defaultSteps(type, steps).includes(Default)) return malformed;
  return {
    code: 'invalid-group',
    location,
    problem: 'its default group sequence leaves out Default, so its ungrouped constraints would never run',
    remedy: 'Add Default to the sequence',
  };
}
