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
 * Stops enforcing a result's declared type if `audit` finds a mistake in it, and returns warnings that say why. It
 * applies where a constraint stands directly on the method. Release 0.2 enforced a result's type only under `@Returns`,
 * so such a mistake must not stop the application.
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
  // Nothing is waived if the method has an error without the type, since it did not start on 0.2 either.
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
