import {
  type Catalog,
  type DeclarationProblem,
  type DeclarationWarning,
  methodLevelsOf,
} from '../../../core/src/internal.js';
import type { MethodDescription } from '../reflection/method-description.js';

interface Mistakes {
  readonly problems: readonly DeclarationProblem[];
  readonly warnings: readonly DeclarationWarning[];
}

/**
 * Release 0.2 enforced a result's type under `@Returns` only. So a type that a constraint straight on the method brings
 * in must not stop the application: if `audit` finds a mistake in it, it is left out, and these warnings say why.
 */
export function waiveUnsoundResultType(
  catalog: Catalog,
  { type, name, location }: MethodDescription,
  audit: () => Mistakes,
): DeclarationWarning[] {
  const { sources } = catalog;
  if (!sources.options.projectTypes || !catalog.constrainedMethods(type).includes(name)) return [];
  catalog.waiveResultType(type, name, false);
  const hasReturns = methodLevelsOf(type).some(
    ({ prototype }) => sources.decoratorsOf(prototype)?.methods.get(name)?.returns.length,
  );
  if (hasReturns || !catalog.methodModel(type, name).returns.declared) return [];
  const typed = fatalIn(audit());
  if (typed.length === 0) return [];

  catalog.waiveResultType(type, name, true);
  const untyped = audit();
  const known = new Set(fatalIn(untyped).map(textOf));
  // With an error of its own, the method did not start on 0.2 either.
  const added = untyped.problems.length > 0 ? [] : typed.filter((mistake) => !known.has(textOf(mistake)));
  catalog.waiveResultType(type, name, added.length > 0);
  return added.map((mistake) => ({
    code: 'untyped-result',
    since: '0.3',
    location,
    problem: `the type of its result is not enforced, because of ${textOf(mistake)}`,
    remedy: mistake.remedy,
  }));
}

/** What stops an application under `strict: true`. */
function fatalIn({ problems, warnings }: Mistakes): DeclarationProblem[] {
  return [...problems, ...warnings.filter(({ since = '0.2' }) => since === '0.2')];
}

function textOf({ location, problem }: DeclarationProblem): string {
  return `${location}: ${problem}`;
}
