import { findProject } from '../compiler/project.js';
import type { ModuleOptions } from '../output/print-module.js';
import { tableOf } from './project-table.js';
import { scriptFiles } from './script-files.js';

/** The code that replaces the one-line file for a script that runs from its sources. */
export function scriptTableFor(file: string, format: ModuleOptions['format']): string {
  const project = findProject(file, 'build');
  const { code } = tableOf({ ...project, fileNames: [...project.fileNames, ...scriptFiles] }, file, format);
  // A loader that runs after ours treats the code as TypeScript, and might check its types.
  return `// @ts-nocheck\n${code}`;
}
