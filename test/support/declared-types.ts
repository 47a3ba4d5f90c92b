import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import type { TypeTable } from '../../libs/core/src/declarations/type-table.js';
import { analyse } from '../../libs/tooling/src/analysis/analyse.js';
import type { Analysis } from '../../libs/tooling/src/analysis/analysis.js';
import { readProject } from '../../libs/tooling/src/compiler/project.js';
import { importsOf } from '../../libs/tooling/src/compiler/syntax.js';
import { printModule } from '../../libs/tooling/src/output/print-module.js';

/** One file's text, or the texts of several by name. Imports are written as in any project. */
export type Sources = string | Record<string, string>;

const checkout = fileURLToPath(new URL('../..', import.meta.url));
/** No such folder exists: the sources stay in memory. */
const root = posix.join(checkout, 'test/in-memory');
const tableFile = `${root}/declared-types.ts`;
const options: ts.CompilerOptions = {
  ...readProject(posix.join(checkout, 'tsconfig.json')).options,
  module: ts.ModuleKind.CommonJS,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  strictPropertyInitialization: false,
  isolatedModules: false,
};

// Parsing the libraries takes seconds, so all the programs of a worker share them.
const parsed: Map<string, ts.SourceFile | undefined> = (globalThis as any).sharedInWorker().parsedFiles;
const resolutions = ts.createModuleResolutionCache(checkout, (name) => name, options);

function programFor(sources: Sources) {
  const named = {
    'declared-types.ts': "export { declaredTypes } from 'nestjs-method-validation/declared-types';",
    ...(typeof sources === 'string' ? { 'source.ts': sources } : sources),
  };
  const files = new Map(Object.entries(named).map(([name, text]) => [`${root}/${name}`, text]));
  const disk = ts.createCompilerHost(options);
  const host: ts.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getModuleResolutionCache: () => resolutions,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    readFile: (path) => files.get(path) ?? disk.readFile(path),
    directoryExists: (path) => path.startsWith(root) || ts.sys.directoryExists(path),
    getSourceFile(path, version) {
      if (files.has(path)) return ts.createSourceFile(path, files.get(path)!, version);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
    // Only that the placeholder resolves matters, and /core spares a program the types of Nest.
    resolveModuleNameLiterals: (names, from) =>
      names.map(({ text }) =>
        ts.resolveModuleName(
          text.replace(/\/declared-types$/, '/core'),
          from,
          options,
          host,
          from.startsWith(root) ? undefined : resolutions,
        ),
      ),
  };
  const rootNames = [...files.keys()].filter(
    (path) => path.endsWith('.ts') && !path.includes('/node_modules/', root.length),
  );
  return { program: ts.createProgram(rootNames, options, host), rootNames };
}

/** What the analyser makes of the sources, errors included. File names are relative to the project. */
export function analyseSources(sources: Sources): Analysis {
  const { program } = programFor(sources);
  const analysis = analyse(program, program.getSourceFile(tableFile)!);
  const short = (file: string) => posix.relative(root, file);
  return {
    ...analysis,
    classes: analysis.classes.map(({ location, ...entry }) => ({
      ...entry,
      location: location.file ? { ...location, file: short(location.file) } : location,
    })),
    errors: analysis.errors.map((error) => ({ ...error, file: short(error.file) })),
  };
}

/** Sources that were built with their table, and have not run yet. */
export interface Build {
  /** The names of the sources, and of the table. */
  readonly names: string[];
  /** Runs a file and what it imports, each only once, and gives its exports. */
  load(name: string): Record<string, any>;
  /** Runs a file that may have a top-level `await`. The file sees `globals` as variables. */
  runScript(name: string, globals?: object): Promise<void>;
  typeErrorsIn(name: string): string[];
}

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
const topLevelAwait = 1378;

/** Builds the sources. It throws the analyser's errors. */
export async function buildSources(sources: Sources): Promise<Build> {
  const { program, rootNames } = programFor(sources);
  const table = printModule(analyse(program, program.getSourceFile(tableFile)!), {
    tableFile,
    format: 'cjs',
    imports: 'source',
  });
  const code = new Map([[tableFile, table]]);
  const modules = new Map<string, object>();
  for (const file of rootNames.filter((path) => path !== tableFile).map((path) => program.getSourceFile(path)!)) {
    program.emit(file, (_, text) => void code.set(file.fileName, text));
    for (const { specifier, isTypeOnly } of importsOf(file)) {
      if (isTypeOnly || specifier.text.startsWith('.')) continue;
      modules.set(specifier.text, { __esModule: true, ...(await import(specifier.text)) });
    }
  }
  const requireFrom = (path: string) => (name: string) =>
    load(name.startsWith('.') ? posix.join(path, '..', name).replace(/(\.[jt]s)?$/, '.ts') : name);
  const load = (path: string): object => {
    if (modules.has(path)) return modules.get(path)!;
    const exports = {};
    modules.set(path, exports);
    new Function('exports', 'require', code.get(path)!)(exports, requireFrom(path));
    return exports;
  };
  return {
    names: [...code.keys()].map((path) => posix.relative(root, path)),
    load: (name) => load(`${root}/${name}`),
    runScript(name, globals) {
      const path = `${root}/${name}`;
      const variables = { ...globals, exports: {}, require: requireFrom(path) };
      return new AsyncFunction(...Object.keys(variables), code.get(path)!)(...Object.values(variables));
    },
    typeErrorsIn: (name) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(`${root}/${name}`))
        .filter(({ code }) => code !== topLevelAwait)
        .map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`),
  };
}

/**
 * Builds and runs the sources, and gives their table and all that they export. It throws the build errors.
 * @example const { declaredTypes, Order } = await loadSources('export class Order { … }');
 */
export async function loadSources(sources: Sources): Promise<{ declaredTypes: TypeTable } & Record<string, any>> {
  const { names, load } = await buildSources(sources);
  return Object.assign({}, ...names.map(load));
}
