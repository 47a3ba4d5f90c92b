import { type DeclarationProblem, isSimpleGroup, type SimpleGroup } from '../../../core/src/internal.js';

/** What is reported and not enforced: everything, the constraints on results, or some groups. */
export type ReportOnly = boolean | 'results' | readonly SimpleGroup[];

export function reportOnlyProblems(location: string, value: unknown): DeclarationProblem[] {
  const isKnown = value === undefined || typeof value === 'boolean' || value === 'results';
  if (isKnown || (Array.isArray(value) && value.every(isSimpleGroup))) return [];
  return [
    {
      code: 'invalid-option',
      location,
      problem: "reportOnly is not a boolean, 'results' or a list of groups",
      remedy: "Write reportOnly: true, 'results' or [TheGroup]",
    },
  ];
}
