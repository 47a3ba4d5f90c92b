import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isTableSource, placeholder } from '../compiler/table-file.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { digestOf, printFreshnessGuard } from '../output/freshness-guard.js';
import type { DeclaredTypesOptions } from './options.js';
import { projectFor, type ProjectTable, tableOf } from './project-table.js';

/** What the transformer uses of the options that jest passes. */
export interface JestTransformOptions {
  readonly config: { readonly cacheDirectory: string; readonly cache: boolean };
  readonly instrument: boolean;
  readonly supportsStaticESM?: boolean;
}

export interface JestTransformer {
  getCacheKey(source: string, file: string, options: JestTransformOptions): string;
  process(source: string, file: string, options: JestTransformOptions): { code: string };
}

export function createTransformer(options: DeclaredTypesOptions = {}): JestTransformer {
  let latest: { file: string; code: string } | undefined;
  const codeOf = (source: string, file: string, jest: JestTransformOptions): string => {
    if (!isTableSource(source)) {
      throw new SetUpError(`${file} does not export from ${placeholder}. Narrow the pattern in jest's "transform".`);
    }
    latest = { file, code: moduleFor(file, options, jest) };
    return latest.code;
  };
  return {
    getCacheKey: (source, file, jest) => digestOf(`${file} ${jest.instrument} ${codeOf(source, file, jest)}`),
    // Jest calls `getCacheKey` first, so the code is usually made already.
    process: (source, file, jest) => ({ code: latest?.file === file ? latest.code : codeOf(source, file, jest) }),
  };
}

interface CachedTable extends ProjectTable {
  readonly stamp: string;
}

/** Each worker of each run needs the table, so it is kept on disk until any file that it was made from changes. */
function moduleFor(
  file: string,
  options: DeclaredTypesOptions,
  { config, supportsStaticESM }: JestTransformOptions,
): string {
  const format = supportsStaticESM ? 'esm' : 'cjs';
  const project = projectFor(file, 'test', options);
  const stampOf = (inputs: readonly string[]): string => {
    const stats = [fileURLToPath(import.meta.url), ...inputs].map((path) => statSync(path, { throwIfNoEntry: false }));
    const files = stats.map((stat) => [stat?.size, stat?.mtimeMs, stat?.ctimeMs]);
    return digestOf(JSON.stringify([project.options, project.fileNames, files]));
  };
  const path = join(config.cacheDirectory, `declared-types-${digestOf(`${file} ${format}`)}.json`);
  let table = config.cache && existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as CachedTable) : undefined;
  // A table with errors is always made again. An error may be about a missing file, which the stamp does not cover.
  if (!table || table.errors || table.stamp !== stampOf(table.inputs)) {
    const made = tableOf(project, file, format);
    table = { ...made, stamp: stampOf(made.inputs) };
    mkdirSync(config.cacheDirectory, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, JSON.stringify(table));
    renameSync(`${path}.${process.pid}`, path);
  }
  if (!isWatchingInBand()) return table.code;
  const seen = table.sources.map((source) => ({ source, digest: digestOf(readFileSync(source)) }));
  return table.code + printFreshnessGuard(seen, format, 'Restart jest, or watch without --runInBand.');
}

/**
 * Whether jest watches and runs the tests in its own process. It then keeps a file's code in memory between runs, and
 * does not call the transformer again. A worker's arguments have no `--watch`.
 */
function isWatchingInBand(): boolean {
  return process.argv.some((argument) => /^--watch(All|-all)?(=true)?$/.test(argument));
}
