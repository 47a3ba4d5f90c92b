// Compiles the benchmark as `tsc -p` would, but through typia's transformer, which writes that contender's checks.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import transform from 'typia/lib/transform';

const config = ts.getParsedCommandLineOfConfigFile(
  fileURLToPath(new URL('tsconfig.json', import.meta.url)),
  {},
  ts.sys,
);
const program = ts.createProgram(config.fileNames, config.options);
const problems = [...ts.getPreEmitDiagnostics(program)];
const typia = transform(program, { finite: true }, { addDiagnostic: (problem) => problems.push(problem) });
program.emit(undefined, undefined, undefined, false, { before: [typia] });

if (problems.length > 0) {
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(config.options)));
  process.exit(1);
}
