import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isTableSource } from '../compiler/table-file.js';
import type { DeclaredTypesOptions } from './options.js';
import { projectFor, tableOf } from './project-table.js';

/** What the loader uses of rspack's and webpack's loader context. */
export interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): DeclaredTypesOptions;
  addDependency(file: string): void;
  emitError(error: Error): void;
}

/**
 * The loader for rspack and webpack, which do not run a Nest CLI plugin again when a file changes.
 * @example `{ test: /declared-types\.ts$/, enforce: 'post', loader: 'nestjs-method-validation/plugin' }`
 */
export function loader(this: LoaderContext, compiled: string): string {
  if (!isTableSource(readFileSync(this.resourcePath, 'utf8'))) return compiled;
  const project = projectFor(this.resourcePath, 'build', this.getOptions());
  const { code, errors, sources } = tableOf(project, this.resourcePath, 'esm');
  for (const file of [project.path, ...sources]) this.addDependency(resolve(file));
  if (errors) this.emitError(Object.assign(new Error(errors), { stack: '' }));
  return code;
}
