import { resolve } from 'node:path';
import { analyse } from '../analysis/analyse.js';
import { programOf } from '../compiler/program.js';
import { findProject, type Project, readProject } from '../compiler/project.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { formatErrors, formatUnchecked } from '../output/build-errors.js';
import { type ModuleOptions, printModule } from '../output/print-module.js';
import { showNotice } from './notices.js';
import type { DeclaredTypesOptions } from './options.js';

/** A table for a host that has no TypeScript program of its own. */
export interface ProjectTable {
  /** The table's module. If there are errors, it throws them when it loads. */
  readonly code: string;
  readonly errors: string | undefined;
  /** The project's files, for a watcher. */
  readonly sources: readonly string[];
  /** All that was read, libraries included. */
  readonly inputs: readonly string[];
}

export function projectFor(file: string, purpose: 'build' | 'test', { project }: DeclaredTypesOptions): Project {
  return project === undefined ? findProject(file, purpose) : readProject(project);
}

export function tableOf(project: Project, file: string, format: ModuleOptions['format']): ProjectTable {
  const program = programOf(project);
  const tableFile = program.getSourceFile(resolve(file));
  if (!tableFile) throw new SetUpError(`${project.path} does not include ${file}.`);
  const analysis = analyse(program, tableFile);
  showNotice(formatUnchecked(analysis));
  const inputs = program.getSourceFiles().map(({ fileName }) => fileName);
  return {
    code: printModule(analysis, { tableFile: tableFile.fileName, format, imports: 'source' }),
    errors: analysis.errors.length > 0 ? formatErrors(analysis.errors) : undefined,
    sources: inputs.filter((name) => !name.includes('/node_modules/')),
    inputs,
  };
}
