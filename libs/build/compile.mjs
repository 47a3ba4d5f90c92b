import { dirname, resolve } from 'node:path';
import ts from 'typescript';

/**
 * Compiles the libraries in memory, and only the files that are asked for. Types are not checked:
 * `npm run typecheck` does that, and an install from git should not pay for it.
 */
export function compilerFor(configFile) {
  const fail = (diagnostic) => {
    throw new Error(ts.formatDiagnostic(diagnostic, ts.createCompilerHost({})));
  };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    configFile,
    { noCheck: true },
    {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: fail,
    },
  );
  const host = ts.createCompilerHost(options);
  const programWith = (more) => ts.createProgram(fileNames, { ...options, ...more }, host);

  // The comments are hover text, which editors read from the declarations.
  const forCode = programWith({ removeComments: true, sourceMap: true });
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => forCode.getSourceFile(name) ?? parse(name, ...rest);
  const forTypes = programWith({ declaration: true, emitDeclarationOnly: true });

  function emit(program, path) {
    const file = program.getSourceFile(path);
    program.getSyntacticDiagnostics(file).forEach(fail);
    const output = {};
    program
      .emit(file, (name, text) => (output[name.endsWith('.map') ? 'map' : 'code'] = text))
      .diagnostics.forEach(fail);
    return output;
  }

  const sourceOf = (specifier, importer) => resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));

  return {
    /** A rollup plugin. */
    plugin: {
      name: 'typescript',
      resolveId: (specifier, importer) => importer && sourceOf(specifier, importer),
      load: (path) => emit(forCode, path),
    },

    /** The declarations of the entry points and of all that those import, by source file. */
    declarations(entries) {
      const texts = new Map();
      const reached = new Set(entries);
      for (const path of reached) {
        const { code } = emit(forTypes, path);
        texts.set(path, code);
        for (const { fileName } of ts.preProcessFile(code).importedFiles) {
          if (fileName.startsWith('.')) reached.add(sourceOf(fileName, path));
        }
      }
      return texts;
    },
  };
}
