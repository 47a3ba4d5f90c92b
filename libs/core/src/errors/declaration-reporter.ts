import { getOrCreate } from '../shared/collections.js';
import {
  ConstraintDeclarationError,
  type DeclarationProblem,
  type DeclarationWarning,
} from './constraint-declaration.error.js';
import { isRefusedUnder, type Release, releases } from './releases.js';

const LISTED_PLACES = 5;

/** For the code of a warning that has a `since`: the codes that make it redundant, if reported for the same place. */
const coveredBy: Readonly<Record<string, readonly string[] | undefined>> = {
  'ambiguous-size': ['erased-type'],
  'missing-cascade': ['missing-cascade', 'unchecked-class', 'pipe-only-declaration', 'indirect-method'],
};

/** Decides what becomes of mistakes: problems are thrown, and warnings are logged once, or thrown too under `strict`. */
export class DeclarationReporter {
  private readonly logged = new Set<string>();

  constructor(
    private readonly strict: boolean | Release,
    private readonly log: (text: string) => void = logToConsole,
  ) {}

  report(problems: readonly DeclarationProblem[], found: readonly DeclarationWarning[] = []): void {
    const warnings = withoutCovered(found, problems);
    const refused = [...problems, ...warnings.filter(({ since }) => isRefusedUnder(this.strict, since))];
    if (refused.length > 0) throw new ConstraintDeclarationError(refused);

    const byCode = new Map<string, DeclarationWarning[]>();
    for (const warning of warnings) {
      const identity = `${warning.code} ${warning.location} ${warning.problem}`;
      if (this.logged.has(identity)) continue;
      this.logged.add(identity);
      getOrCreate(byCode, warning.code, () => []).push(warning);
    }
    for (const [code, alike] of byCode) this.log(summaryOf(code, alike));
  }
}

function withoutCovered(
  warnings: readonly DeclarationWarning[],
  problems: readonly DeclarationProblem[],
): readonly DeclarationWarning[] {
  const mayBeCovered = ({ code, since }: DeclarationWarning): boolean => since !== undefined && code in coveredBy;
  if (!warnings.some(mayBeCovered)) return warnings;
  const others = [...problems, ...warnings.filter((warning) => !mayBeCovered(warning))];
  const said = new Set(others.map(({ code, location }) => `${code} ${location}`));
  return warnings.filter(
    (warning) =>
      !mayBeCovered(warning) || !coveredBy[warning.code]?.some((code) => said.has(`${code} ${warning.location}`)),
  );
}

/** One line for each wording among the first few places. */
function summaryOf(code: string, warnings: readonly DeclarationWarning[]): string {
  const placesByText = new Map<string, string[]>();
  for (const { location, problem, remedy } of warnings.slice(0, LISTED_PLACES)) {
    getOrCreate(placesByText, `${problem}. ${remedy}`, () => []).push(location);
  }
  const lines = [...placesByText].map(([text, places]) => `${places.join(', ')}: ${text}.`);
  const rest = warnings.length - LISTED_PLACES;
  const strict = warnings.every(({ since }) => isRefusedUnder(true, since)) ? 'true' : `'${releases.at(-1)}'`;
  return `${lines.join('\n')} [${code}]${rest > 0 ? ` And ${rest} more, which strict: ${strict} lists.` : ''}`;
}

const printed = new Set<string>();

/** Prints each text once, since a program outside Nest may create many validators for the same classes. */
function logToConsole(text: string): void {
  if (printed.has(text)) return;
  printed.add(text);
  console.warn(`nestjs-method-validation: ${text}`);
}
