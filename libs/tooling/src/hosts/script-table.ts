import { existsSync, readFileSync } from 'node:fs';
import { findProject } from '../compiler/project.js';
import { isTableSource } from '../compiler/table-file.js';
import type { ModuleOptions } from '../output/print-module.js';
import { tableOf } from './project-table.js';

const loaded = new Set<string>();

/**
 * Takes each file that Node loads for a script, and gives the code that replaces it if it is the one-line file.
 * The files before it count as part of the project, since a script often lies outside the folders that a build includes.
 */
export function scriptTableFor(file: string, format: ModuleOptions['format']): string | undefined {
  if (!/\.[cm]?tsx?$/.test(file) || /[\\/]node_modules[\\/]/.test(file) || !existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  loaded.add(file);
  if (!isTableSource(text)) return undefined;
  const project = findProject(file, 'build');
  return tableOf({ ...project, fileNames: [...project.fileNames, ...loaded] }, file, format).code;
}
