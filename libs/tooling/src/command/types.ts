import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type TS from 'typescript';
import { analyse, tableFilesOf } from '../analysis/analyse.js';
import { packageName, placeholder } from '../compiler/table-file.js';
import { programOf, referencedOutputsOf } from '../compiler/program.js';
import { readProject } from '../compiler/project.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { isOwnFile } from '../compiler/syntax.js';
import { formatErrors } from '../output/build-errors.js';
import { digestOf, printFreshnessGuard, type SeenSource } from '../output/freshness-guard.js';
import { printModule } from '../output/print-module.js';
import type { Output } from './run-command.js';

const compiledName = (source: string): string => source.replace(/\.([cm]?)tsx?$/, '.$1js');

/** Replaces the compiled one-line file of each application in a project. */
export function writeTypes(projectPath: string | undefined, outDir: string | undefined, output: Output): number {
  const project = readProject(
    projectPath ?? (existsSync('tsconfig.build.json') ? 'tsconfig.build.json' : 'tsconfig.json'),
  );
  const program = programOf(project);
  const tableFiles = tableFilesOf(program);
  if (tableFiles.length === 0) {
    throw new SetUpError(`No file of ${project.path} exports from ${placeholder}. Run "${packageName} init".`);
  }
  const errors = tableFiles.flatMap((tableFile) => {
    const target = outputOf(tableFile.fileName, outDir ?? project.options.outDir);
    const before = readFileSync(target, 'utf8');
    const format = /\bexport\s*(\{|const\b)/.test(before) ? 'esm' : 'cjs';
    const analysis = analyse(program, tableFile);
    // An incremental or watching compiler leaves this file alone when it compiles the others anew.
    const guard = printFreshnessGuard(sourcesOf(program, tableFile, target), format, `Run "${packageName} types".`);
    const code =
      printModule(analysis, {
        tableFile: tableFile.fileName,
        format,
        imports: 'output',
        builtFiles: referencedOutputsOf(program),
      }) + guard;
    // A watcher restarts the application on any write.
    if (code !== before) writeFileSync(target, code);
    if (analysis.errors.length === 0)
      output.log(`${relative('.', target)} has the types of ${analysis.classes.length} classes.`);
    return analysis.errors;
  });
  if (errors.length > 0) output.error(formatErrors(errors));
  return errors.length > 0 ? 1 : 0;
}

/** Compilers differ in how many leading folders they drop, so the longest path that holds the file wins. */
function outputOf(source: string, outDir: string | undefined): string {
  const segments = compiledName(source).split('/');
  const candidates = outDir
    ? segments.map((_, index) => resolve(join(outDir, ...segments.slice(index))))
    : [compiledName(source)];
  const found = candidates.find((path) => existsSync(path) && readFileSync(path, 'utf8').includes(placeholder));
  if (found) return found;
  throw new SetUpError(
    `${outDir ?? dirname(source)} has no output of ${source}. Run the compiler first, or name its folder with --out-dir.`,
  );
}

function sourcesOf(program: TS.Program, tableFile: TS.SourceFile, target: string): SeenSource[] {
  return program
    .getSourceFiles()
    .filter((file) => isOwnFile(program, file))
    .map(({ fileName }) => ({
      source: relative(dirname(target), fileName),
      digest: digestOf(readFileSync(fileName)),
      output: compiledName(relative(dirname(tableFile.fileName), fileName)),
    }));
}
