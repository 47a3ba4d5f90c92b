import { resolve } from 'node:path';
import type TS from 'typescript';
import type { Project } from './project.js';
import { ts } from './typescript.js';

/** Files that are not read from the disk. */
interface KnownFiles {
  /** By absolute path. */
  readonly texts?: ReadonlyMap<string, string>;
  readonly parsed?: (name: string) => TS.SourceFile | undefined;
}

const looseCheckers = new WeakSet<TS.TypeChecker>();

/**
 * The program that types are read from. It differs from the compiler's own in two ways:
 * - `strictNullChecks` is on, since TypeScript otherwise drops `null` and `undefined` from every type.
 * - A referenced project is read from its sources, since its declaration files may be old or missing.
 */
export function programOf(
  { fileNames, options, projectReferences }: Pick<Project, 'fileNames' | 'options' | 'projectReferences'>,
  { texts, parsed }: KnownFiles = {},
): TS.Program {
  const strictOptions = { ...options, strictNullChecks: true, disableSourceOfProjectReferenceRedirect: false };
  const disk = ts.createCompilerHost(strictOptions);
  const host: TS.CompilerHost & Pick<TS.WatchCompilerHost<never>, 'useSourceOfProjectReferenceRedirect'> = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    useSourceOfProjectReferenceRedirect: () => true,
    fileExists: (name) => texts?.has(resolve(name)) || disk.fileExists(name),
    getSourceFile(name, version, ...rest) {
      const text = texts?.get(resolve(name));
      if (text !== undefined) return ts.createSourceFile(name, text, version);
      return parsed?.(name) ?? disk.getSourceFile(name, version, ...rest);
    },
  };
  const program = ts.createProgram({ rootNames: fileNames, options: strictOptions, projectReferences, host });
  if (!checksNulls(options)) looseCheckers.add(program.getTypeChecker());
  return program;
}

/** The compiler's own program if types can be read from it, and otherwise one that shares its parsed files. */
export function readableProgramOf(program: TS.Program): TS.Program {
  const options = program.getCompilerOptions();
  const projectReferences = program.getProjectReferences();
  if (checksNulls(options) && !projectReferences?.length) return program;
  const parsed = (name: string): TS.SourceFile | undefined => {
    const file = program.getSourceFile(name);
    // For a referenced source, and for the second copy of a package, the compiler returns a substitute. That is not
    // shared.
    return file?.fileName === name && !('redirectInfo' in file) ? file : undefined;
  };
  return programOf({ fileNames: [...program.getRootFileNames()], options, projectReferences }, { parsed });
}

/** Whether the project itself compiles without `strictNullChecks`. */
export function isLoose(checker: TS.TypeChecker): boolean {
  return looseCheckers.has(checker);
}

function checksNulls(options: TS.CompilerOptions): boolean {
  return options.strictNullChecks ?? options.strict ?? Number.parseInt(ts.version) >= 6;
}

/** For each source of a referenced project that has been built to JavaScript, that output. */
export function referencedOutputsOf(program: TS.Program): Map<string, string> {
  const outputs = new Map<string, string>();
  for (const commandLine of referencedProjectsOf(program)) {
    for (const source of commandLine.fileNames.filter((name) => program.getSourceFile(name))) {
      const names = ts.getOutputFileNames(commandLine, source, !ts.sys.useCaseSensitiveFileNames);
      // Another compiler may have written the JavaScript, so we look for it beside the declarations too.
      const output = names
        .map((name) => name.replace(/\.d\.([cm]?)ts$/, '.$1js'))
        .find((name) => /\.[cm]?js$/.test(name) && ts.sys.fileExists(name));
      if (output) outputs.set(source, output);
    }
  }
  return outputs;
}

/** The projects that the program refers to, directly or through others. */
export function referencedProjectsOf(program: TS.Program): TS.ParsedCommandLine[] {
  const references = new Set(program.getResolvedProjectReferences());
  for (const reference of references) for (const inner of reference?.references ?? []) references.add(inner);
  return [...references].flatMap((reference) => reference?.commandLine ?? []);
}
