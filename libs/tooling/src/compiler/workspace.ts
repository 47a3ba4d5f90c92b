import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { packageAt } from './packages.js';
import { referencedProjectsOf } from './program.js';
import { importsOf, isInstalledFile, isOwnFile } from './syntax.js';
import { packageName } from './table-file.js';
import { ts } from './typescript.js';

/** A declaration file that the workspace built itself, as opposed to one that it installed. */
export function isWorkspaceDeclaration(program: TS.Program, file: TS.SourceFile): boolean {
  return file.isDeclarationFile && ts.isExternalModule(file) && !isInstalledFile(program, file);
}

/**
 * Returns a function that says whether a file is a source of a workspace library: a linked package or a referenced
 * project.
 */
export function librarySourceTest(program: TS.Program, tableFile: TS.SourceFile): (file: TS.SourceFile) => boolean {
  // A referenced project that has the one-line file is the application, and not a library. The project of its tests may
  // refer to it.
  const referenced = new Set(
    referencedProjectsOf(program).flatMap(({ fileNames }) => (fileNames.includes(tableFile.fileName) ? [] : fileNames)),
  );
  return (file) =>
    isOwnFile(program, file) && (program.isSourceFileFromExternalLibrary(file) || referenced.has(file.fileName));
}

/**
 * Whether a source belongs to a linked package that runs from its own build. Importing such a source would make a
 * second copy of its classes.
 */
export function isInBuiltPackage(program: TS.Program, file: TS.SourceFile): boolean {
  if (!program.isSourceFileFromExternalLibrary(file)) return false;
  const { exports, main } = packageAt(dirname(file.fileName));
  const targets = runTimeTargetsOf(exports ?? main).filter((target) => !target.endsWith('.json'));
  const has = (extension: RegExp): boolean => targets.some((target) => extension.test(target));
  return has(/\.[cm]?js$/) || (targets.length > 0 && !has(/\.[cm]?tsx?$/));
}

/** The files that a package exports, without those under `types` or a custom condition. */
function runTimeTargetsOf(exported: unknown): string[] {
  if (typeof exported === 'string') return [exported];
  return Object.entries(exported ?? {})
    .filter(([key]) => /^(\.|\d|(node|import|require|module|default)$)/.test(key))
    .flatMap(([, target]) => runTimeTargetsOf(target));
}

/**
 * The names of the decorated classes in the workspace's built code that these files use. They are read from the
 * JavaScript, since a declaration file shows no decorator, and leaves out the classes that a package does not export.
 */
export function prebuiltClassesOf(program: TS.Program, files: readonly TS.SourceFile[]): string[] {
  const checker = program.getTypeChecker();
  const options = program.getCompilerOptions();
  const declarations = files
    .flatMap(importsOf)
    .flatMap(({ specifier }) => checker.getSymbolAtLocation(specifier)?.declarations ?? [])
    .filter(ts.isSourceFile)
    .filter((file) => isWorkspaceDeclaration(program, file));
  const folders = new Set<string>();
  const addPackageOf = (file: string): void => {
    const { folder, name, dependencies, peerDependencies } = packageAt(dirname(file));
    if (name === packageName || folders.has(folder)) return;
    folders.add(folder);
    for (const dependency of Object.keys({ ...dependencies, ...peerDependencies })) {
      const found = ts.resolveModuleName(dependency, join(folder, 'index.ts'), options, ts.sys).resolvedModule;
      if (found && !found.resolvedFileName.includes('/node_modules/')) addPackageOf(found.resolvedFileName);
    }
  };
  for (const file of new Set(declarations)) {
    if (program.isSourceFileFromExternalLibrary(file)) addPackageOf(file.fileName);
    else folders.add(dirname(file.fileName));
  }
  const excluded = ['**/node_modules', ...(options.outDir ? [options.outDir] : [])];
  const names = [...folders]
    .flatMap((folder) => ts.sys.readDirectory(folder, ['.js', '.mjs', '.cjs'], excluded))
    .map((path) => ts.sys.readFile(path) ?? '')
    .filter((text) => /decorate|Validated/.test(text))
    .flatMap((text) => [
      ...text.matchAll(/\bclass\s+(?!extends\b)([\w$]+)|\b([\w$]+)\s*=\s*class\b(?=(?:\s+([\w$]+))?)/g),
    ])
    .flatMap(([, ...found]) => found.filter((name) => name && name !== 'extends'));
  return [...new Set(names)].sort();
}
