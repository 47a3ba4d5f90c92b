import { relative } from 'node:path';
import type { BuildError } from '../analysis/analysis.js';

/** One line for each error, in the form that editors and terminals link. */
export function formatErrors(errors: readonly BuildError[]): string {
  const lines = errors.map(
    ({ file, line, column, message }) => `${relative('.', file)}:${line}:${column} - ${message}`,
  );
  return [`Declared types have ${errors.length} error${errors.length === 1 ? '' : 's'}:`, ...lines].join('\n');
}
