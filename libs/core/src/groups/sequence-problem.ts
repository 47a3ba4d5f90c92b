import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { flatten, type Group, groupName, isSequence, isSimpleGroup } from './group.js';

/** What is wrong with a list of requested groups, if anything. */
export function groupsProblem(location: string, groups: readonly Group[]): DeclarationProblem | undefined {
  if (!Array.isArray(groups))
    return { code: 'invalid-group', location, problem: 'groups is not an array', remedy: 'Write groups: [TheGroup]' };
  for (const group of groups as readonly Group[]) {
    const problem = isSequence(group) ? sequenceProblem(location, group.steps) : simpleGroupProblem(location, group);
    if (problem) return problem;
  }
  return undefined;
}

export function sequenceProblem(location: string, steps: readonly Group[]): DeclarationProblem | undefined {
  const malformed = groupsProblem(location, steps);
  if (malformed) return malformed;
  const order = flatten(steps);
  if (order.length === 0)
    return { code: 'invalid-group', location, problem: 'a group sequence is empty', remedy: 'List its steps' };
  const repeated = order.find((group, index) => order.indexOf(group) !== index);
  if (repeated === undefined) return undefined;
  return {
    code: 'invalid-group',
    location,
    problem: `a group sequence is cyclic: ${groupName(repeated)} would have to run before itself`,
    remedy: 'List each group once',
  };
}

function simpleGroupProblem(location: string, group: unknown): DeclarationProblem | undefined {
  if (isSimpleGroup(group)) return undefined;
  return {
    code: 'invalid-group',
    location,
    problem: `a group is ${group === undefined ? 'undefined' : `of type ${typeof group}`}`,
    remedy: 'Use a string, a class or groupSequence(…), and check for an import cycle',
  };
}
