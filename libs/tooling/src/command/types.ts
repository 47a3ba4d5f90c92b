import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type TS from 'typescript';
import { analyse, tableFilesOf } from '../analysis/analyse.js';
import type { BuildError } from '../analysis/analysis.js';
import { programOf, referencedOutputsOf } from '../compiler/program.js';
import { findProjectIfAny, type Project, projectsOf, readProject } from '../compiler/project.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { isOwnFile } from '../compiler/syntax.js';
import { isTableSource, packageName, placeholder } from '../compiler/table-file.js';
import { formatErrors, formatUnchecked } from '../output/build-errors.js';
import { digestOf, printFreshnessGuard, type SeenSource } from '../output/freshness-guard.js';
import { printModule } from '../output/print-module.js';
import type { Output } from './run-command.js';

/** A one-line file, the project that compiled it, and its output. */
interface BuiltTable {
  readonly source: string;
  readonly project: Project;
  readonly target: string;
}

const compiledName = (source: string): string => source.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');

/** Replaces the compiled one-line file of each application in a project that has been built. */
export function writeTypes(projectPath: string | undefined, outDir: string | undefined, output: Output): number {
  const named = readProject(
    projectPath ?? (existsSync('tsconfig.build.json') ? 'tsconfig.build.json' : 'tsconfig.json'),
  );
  const sources = tableSourcesOf(named);
  if (sources.size === 0) {
    throw new SetUpError(`No file of ${named.path} exports from ${placeholder}. Run "${packageName} init".`);
  }
  const built = [...sources].flatMap(([source, including]) => {
    const builtBy = (project: Project | undefined): BuiltTable | undefined => {
      const target = project && outputOf(source, outDir ?? project.options.outDir);
      return target ? { source, project, target } : undefined;
    };
    // In Nest's monorepos the root's tsconfig.json includes every application, but each is built with its own.
    const own = (): BuiltTable | undefined => builtBy(findProjectIfAny(source, 'build'));
    return (projectPath === undefined ? (own() ?? builtBy(including)) : (builtBy(including) ?? own())) ?? [];
  });
  const unbuilt = [...sources.keys()].filter((source) => !built.some((table) => table.source === source));
  const names = unbuilt.map((source) => relative('.', source)).join(', ');
  if (built.length === 0) {
    throw new SetUpError(
      `There is no compiled file for ${names}. Run the compiler first, or name its folder with --out-dir. ` +
        `A bundle of webpack or rspack needs the loader instead, which "${packageName} init" adds.`,
    );
  }
  if (unbuilt.length > 0) output.log(`Left out, since there is no compiled file: ${names}`);
  const errors = built.flatMap((table) => writeTable(table, output));
  if (errors.length > 0) output.error(formatErrors(errors));
  return errors.length > 0 ? 1 : 0;
}

/** Each one-line file, with the first project that includes it. */
function tableSourcesOf(named: Project): Map<string, Project> {
  const found = new Map<string, Project>();
  for (const project of projectsOf(named)) {
    const sources = project.fileNames.filter((name) => !found.has(name) && existsSync(name));
    for (const name of sources) if (isTableSource(readFileSync(name, 'utf8'))) found.set(name, project);
  }
  // A project that lists only its entry point includes the one-line file through an import.
  for (const project of found.size === 0 ? projectsOf(named) : []) {
    for (const { fileName } of tableFilesOf(programOf(project))) found.set(fileName, found.get(fileName) ?? project);
  }
  return found;
}

function writeTable({ source, project, target }: BuiltTable, output: Output): readonly BuildError[] {
  const program = programOf({ ...project, fileNames: [...project.fileNames, source] });
  const analysis = analyse(program, program.getSourceFile(source) as TS.SourceFile);
  const before = readFileSync(target, 'utf8');
  const format = /\bexport\s*(\{|const\b)/.test(before) ? 'esm' : 'cjs';
  const builtFiles = referencedOutputsOf(program);
  const seen = program
    .getSourceFiles()
    .filter((file) => isOwnFile(program, file))
    .map(({ fileName }): SeenSource => {
      const built = builtFiles.get(fileName);
      return {
        source: relative(dirname(target), fileName),
        digest: digestOf(readFileSync(fileName)),
        output: compiledName(built ? relative(dirname(target), built) : relative(dirname(source), fileName)),
      };
    });
  // The table needs a guard against going stale. An incremental or watching compiler rebuilds the other files, but not
  // the one-line file.
  const guard = printFreshnessGuard(seen, format, `Run "${packageName} types".`);
  const code = printModule(analysis, { tableFile: source, format, imports: 'output', builtFiles }) + guard;
  // An unchanged table is not written, since any write makes a watcher restart the application.
  if (code !== before) writeFileSync(target, code);
  if (analysis.errors.length === 0) {
    output.log(`${relative('.', target)} has the types of ${analysis.classes.length} classes.`);
  }
  const notice = formatUnchecked(analysis);
  if (notice) output.log(notice);
  return analysis.errors;
}

/** Compilers differ in how many leading folders they drop, so the longest path that holds the file wins. */
function outputOf(source: string, outDir: string | undefined): string | undefined {
  const segments = compiledName(source).split('/');
  const candidates = outDir
    ? segments.map((_, index) => resolve(join(outDir, ...segments.slice(index))))
    : [compiledName(source)];
  return candidates.find((path) => existsSync(path) && readFileSync(path, 'utf8').includes(placeholder));
}
