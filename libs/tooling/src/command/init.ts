import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type TS from 'typescript';
import { analyse } from '../analysis/analyse.js';
import type { Analysis } from '../analysis/analysis.js';
import { hasTestName } from '../analysis/application.js';
import { programOf } from '../compiler/program.js';
import { findProjectIfAny, type Project } from '../compiler/project.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { importsOf, isOwnFile } from '../compiler/syntax.js';
import { isTableSource, placeholder } from '../compiler/table-file.js';
import { ts } from '../compiler/typescript.js';
import { formatErrors, formatUnchecked } from '../output/build-errors.js';
import { applicationsIn } from './applications.js';
import { Changes } from './changes.js';
import { BuildToolSetUp } from './build-tool-set-up.js';
import type { Output } from './run-command.js';

const tableSource = `// The build replaces this file's output with the project's types. Commit it, and never edit it.
export { declaredTypes } from '${placeholder}';
`;

const recommended = "strict: '0.3', unknownProperties: { input: 'reject', results: 'strip' }";

/** Sets declared types up in a project, or else changes nothing. A second run only reports. */
export function init(path: string, output: Output): number {
  const folder = resolve(path);
  const changes = new Changes();
  const setUp = new BuildToolSetUp(folder, changes);
  const analyses = applicationsIn(folder).map((application) => {
    const file = join(application.sourceRoot, 'declared-types.ts');
    const name = relative(folder, file);
    const project = projectOf(application.sourceRoot, file);
    const existing = changes.read(file);
    if (existing === undefined) changes.write(file, tableSource, `Wrote ${name}`);
    else if (!isTableSource(existing))
      throw new SetUpError(`${file} exists, and holds something else. Rename it first.`);
    setUp.addToBuilders(application, project.path);
    setUp.addToTestRunners(application);

    const { analysis, isImported } = tryOut(project, file, existing ?? tableSource);
    if (!isImported) {
      setUp.toDo.add(
        `Import declaredTypes from ${name}, and pass it: ValidationModule.forRoot({ declaredTypes })\n` +
          `    The recommended options beside it are: ${recommended}`,
      );
    }
    return analysis;
  });

  const errors = analyses.flatMap((analysis) => analysis.errors);
  if (errors.length > 0) {
    output.error(`${formatErrors(errors)}\n\nNo file was changed. Fix the errors, and run this command again.`);
    return 1;
  }
  changes.save();
  for (const line of changes.summary) output.log(line);
  const notice = formatUnchecked({ unchecked: [...new Set(analyses.flatMap(({ unchecked }) => unchecked))] });
  if (notice) output.log(`\n${notice}`);
  const toDo = [...setUp.toDo, ...setUp.scriptsToDo, ...adviceOnOpenedProperties(analyses)];
  output.log(toDo.length > 0 ? ['\nLeft to do:', ...toDo].join('\n  - ') : 'Nothing is left to do.');
  return 0;
}

/** The one-line file may not exist yet, so the sources beside it show which project will include it. */
function projectOf(sourceRoot: string, file: string): Project {
  if (!existsSync(sourceRoot)) {
    throw new SetUpError(`There is no ${sourceRoot}. Run this in the folder of a Nest application or workspace.`);
  }
  const source = [file, join(sourceRoot, 'main.ts'), ...ts.sys.readDirectory(sourceRoot, ['.ts'])].find(
    (fileName) => existsSync(fileName) && !hasTestName({ fileName }),
  );
  const project = source && findProjectIfAny(source, 'build');
  if (!project) throw new SetUpError(`No tsconfig.json includes the sources in ${sourceRoot}. Add them to "include".`);
  return project;
}

/** Reads the types as a build would, with the one-line file in memory. */
function tryOut(project: Project, file: string, text: string): { analysis: Analysis; isImported: boolean } {
  const program = programOf(
    { ...project, fileNames: [...project.fileNames, file] },
    { texts: new Map([[file, text]]) },
  );
  const tableFile = program.getSourceFile(file) as TS.SourceFile;
  const isImported = program
    .getSourceFiles()
    .filter((other) => isOwnFile(program, other) && !hasTestName(other))
    .flatMap(importsOf)
    .some(({ specifier }) => program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration === tableFile);
  return { analysis: analyse(program, tableFile), isImported };
}

function adviceOnOpenedProperties(analyses: readonly Analysis[]): string[] {
  const opened = new Set(analyses.flatMap((analysis) => analysis.listOpenedProperties()));
  const advice =
    "These properties of your DTOs have no decorator. With declared types a client may set them, even under 'strip' or 'reject', and must set those that are not optional. Remove, or make private, any that a client must not set:";
  return opened.size > 0 ? [[advice, ...opened].join('\n    ')] : [];
}
