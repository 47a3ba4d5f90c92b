import { createRequire } from 'node:module';
import type TS from 'typescript';
import { analyse, tableFilesOf } from '../analysis/analyse.js';
import type { Analysis, BuildError } from '../analysis/analysis.js';
import { readableProgramOf, referencedOutputsOf } from '../compiler/program.js';
import { packageName } from '../compiler/table-file.js';
import { ts } from '../compiler/typescript.js';
import { formatErrors, formatUnchecked } from '../output/build-errors.js';
import { printModule } from '../output/print-module.js';
import { showNotice } from './notices.js';

type Transformer = TS.TransformerFactory<TS.SourceFile>;

const transformers = new WeakMap<TS.Program, Transformer>();

/**
 * The hook that the Nest CLI calls for each build. Do not call it yourself.
 * @example `"compilerOptions": { "plugins": ["nestjs-method-validation"] }`
 */
export function after(_options: unknown, program: TS.Program): TS.TransformerFactory<TS.SourceFile> {
  if (isWebpackWatching()) return () => (file) => file;
  const known = transformers.get(program);
  if (known) return known;
  const tableFiles = tableFilesOf(program);
  const readable = tableFiles.length > 0 ? readableProgramOf(program) : program;
  const analyses = new Map(tableFiles.map((file) => [file.fileName, analyse(readable, file)]));
  const transformer = replacing(analyses, referencedOutputsOf(readable));
  transformers.set(program, transformer);
  // The one-line file is emitted here, since it never changes and an incremental build would skip it.
  for (const file of tableFiles) program.emit(file, undefined, undefined, false, { after: [transformer] });
  for (const analysis of analyses.values()) showNotice(formatUnchecked(analysis));
  const errors = [...analyses.values()].flatMap((analysis) => analysis.errors);
  if (errors.length > 0) report(program, errors);
  return transformer;
}

function replacing(analyses: ReadonlyMap<string, Analysis>, builtFiles: ReadonlyMap<string, string>): Transformer {
  return ({ factory }) =>
    (file) => {
      const analysis = analyses.get(file.fileName);
      if (!analysis) return file;
      const format = file.statements.some(ts.isExportDeclaration) ? 'esm' : 'cjs';
      const code = printModule(analysis, { tableFile: file.fileName, format, imports: 'output', builtFiles });
      // The code is passed as one identifier, which the printer writes as it is. That saves making thousands of nodes.
      return factory.updateSourceFile(file, [factory.createExpressionStatement(factory.createIdentifier(code))]);
    };
}

/**
 * Adds the errors to the program's diagnostics, which a single build reads after this hook. A watcher has read them
 * already, so there they are printed. Throwing would end the watcher.
 */
function report(program: TS.Program, errors: readonly BuildError[]): void {
  const diagnostics = errors.map(({ file: name, line, column, message }): TS.Diagnostic => {
    const file = program.getSourceFile(name);
    const category = ts.DiagnosticCategory.Error;
    const start = file?.getPositionOfLineAndCharacter(line - 1, column - 1);
    return { file, start, length: 1, category, code: 0, source: packageName, messageText: message };
  });
  const fallback = setImmediate(() => {
    console.error(formatErrors(errors));
    process.exitCode = 1;
  });
  const { getGlobalDiagnostics } = program;
  program.getGlobalDiagnostics = (token) => {
    clearImmediate(fallback);
    return [...getGlobalDiagnostics(token), ...diagnostics];
  };
}

/**
 * While webpack watches, ts-loader calls the hook only once, so its table would go stale. The hook then makes no table,
 * and start-up fails unless our loader makes one.
 */
function isWebpackWatching(): boolean {
  if (!process.argv.some((argument) => argument === '--watch' || argument === '-w')) return false;
  return Object.keys(createRequire(import.meta.url).cache).some((path) => /[\\/]ts-loader[\\/]/.test(path));
}
