import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { analyse } from '../analysis/analyse.js';
import { isTableSource, placeholder } from '../compiler/table-file.js';
import { programOf } from '../compiler/program.js';
import { findProject } from '../compiler/project.js';
import { SetUpError } from '../compiler/set-up.error.js';
import { importsOf, isOwnFile } from '../compiler/syntax.js';
import { formatErrors } from '../output/build-errors.js';
import { HostSetUp } from './host-set-up.js';
import { applicationsIn } from './nest-workspace.js';
import type { Output } from './run-command.js';

const tableSource = `// The build replaces this file's output with the project's types. Commit it, and never edit it.
export { declaredTypes } from '${placeholder}';
`;

/** Sets declared types up in a project. A second run changes nothing, and reports anew. */
export function init(folder: string, output: Output): number {
  const applications = applicationsIn(folder);
  const files = applications.map(({ sourceRoot }) => resolve(folder, sourceRoot, 'declared-types.ts'));
  files.forEach(assertFree);
  const setUp = new HostSetUp(folder);
  for (const file of files.filter((path) => !existsSync(path))) {
    writeFileSync(file, tableSource);
    setUp.done.push(`Wrote ${relative(folder, file)}`);
  }
  setUp.addToBuilders(applications);
  setUp.addToTestRunners(applications);
  for (const line of setUp.done) output.log(line);

  const analyses = files.map((file) => {
    const program = programOf(findProject(file, 'build'));
    const tableFile = program.getSourceFile(file) as Parameters<typeof analyse>[1];
    const isImported = program
      .getSourceFiles()
      .filter((other) => other !== tableFile && isOwnFile(program, other))
      .some((other) => importsOf(other).some(({ specifier }) => /\/declared-types(\.[jt]s)?$/.test(specifier.text)));
    if (!isImported) {
      setUp.toDo.push(
        `Import declaredTypes from ${relative(folder, file)}, and pass it: ValidationModule.forRoot({ declaredTypes })`,
      );
    }
    return analyse(program, tableFile);
  });
  const opened = new Set(analyses.flatMap(({ openedProperties }) => openedProperties));
  if (opened.size > 0) {
    const advice =
      "These properties have no constraint, so 'strip' and 'reject' kept them out. Now a client may set them, and must unless they are optional. Leave out of your DTOs, or make private, those that it must not set:";
    setUp.toDo.push([advice, ...opened].join('\n    '));
  }
  output.log(setUp.toDo.length > 0 ? ['\nLeft to do:', ...setUp.toDo].join('\n  - ') : 'Nothing is left to do.');
  const errors = analyses.flatMap((analysis) => analysis.errors);
  if (errors.length > 0) output.error(`\n${formatErrors(errors)}`);
  return errors.length > 0 ? 1 : 0;
}

function assertFree(file: string): void {
  const folder = join(file, '..');
  if (!existsSync(folder)) throw new SetUpError(`There is no ${folder}. Run this in the root of a Nest project.`);
  if (existsSync(file) && !isTableSource(readFileSync(file, 'utf8'))) {
    throw new SetUpError(`${file} exists, and holds something else. Rename it first.`);
  }
}
