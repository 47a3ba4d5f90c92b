import { relative } from 'node:path';
import type { Analysis, BuildError } from '../analysis/analysis.js';

/** One line for each error, in the form that editors and terminals link. */
export function formatErrors(errors: readonly BuildError[]): string {
  const lines = errors.map(
    ({ file, line, column, message }) => `${relative('.', file)}:${line}:${column} - ${message}`,
  );
  return [`Declared types have ${errors.length} error${errors.length === 1 ? '' : 's'}:`, ...lines].join('\n');
}

/** The notice that lists the places which are unchecked because of a library's type. Undefined if there are none. */
export function formatUnchecked({ unchecked }: Pick<Analysis, 'unchecked'>): string | undefined {
  if (unchecked.length === 0) return undefined;
  const places = `${unchecked.length} place${unchecked.length === 1 ? '' : 's'}`;
  const heading = `Declared types leave ${places} unchecked, where a library's type cannot be enforced:`;
  return [heading, ...unchecked.map((line) => `  ${line}`)].join('\n');
}
