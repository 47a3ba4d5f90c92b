import { dirname, join, resolve } from 'node:path';
import type TS from 'typescript';
import { SetUpError } from './set-up.error.js';
import { ts } from './typescript.js';

/** A parsed tsconfig file. */
export interface Project extends TS.ParsedCommandLine {
  readonly path: string;
}

const NO_INPUTS = 18003;

export function readProject(path: string): Project {
  const refuse = ({ messageText }: TS.Diagnostic): never => {
    throw new SetUpError(`${path}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse };
  const parsed = ts.getParsedCommandLineOfConfigFile(resolve(path), undefined, host) as TS.ParsedCommandLine;
  parsed.errors.filter(({ code }) => code !== NO_INPUTS).forEach(refuse);
  return { ...parsed, path: resolve(path) };
}

/** A project itself, or those that it refers to if it has no files of its own, as Nx's tsconfig.json. */
export function projectsOf(start: Project): Project[] {
  const found = new Map([[start.path, start]]);
  for (const { fileNames, projectReferences = [] } of found.values()) {
    if (fileNames.length > 0) continue;
    for (const path of projectReferences.map((reference) => resolve(ts.resolveProjectReferencePath(reference)))) {
      if (!found.has(path) && ts.sys.fileExists(path)) found.set(path, readProject(path));
    }
  }
  return [...found.values()].filter(({ fileNames }) => fileNames.length > 0);
}

/** The nearest project that includes a file. A build prefers the one without tests. */
export function findProjectIfAny(file: string, purpose: 'build' | 'test'): Project | undefined {
  const forBuilds = ['tsconfig.app.json', 'tsconfig.build.json'];
  const names = purpose === 'build' ? [...forBuilds, 'tsconfig.json'] : ['tsconfig.json', ...forBuilds];
  const paths = foldersAbove(file)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .filter(ts.sys.fileExists);
  const nearestWith = (wanted: string, expand: (project: Project) => Project[]): Project | undefined => {
    for (const path of paths) {
      const found = expand(readProject(path)).find(({ fileNames }) =>
        fileNames.some((name) => resolve(name) === wanted),
      );
      if (found) return found;
    }
    return undefined;
  };
  return (
    nearestWith(resolve(file), (project) => [project]) ??
    nearestWith(resolve(file), projectsOf) ??
    // A project may list its entry point alone, and include the other files through imports.
    nearestWith(resolve(dirname(file), 'main.ts'), projectsOf)
  );
}

export function findProject(file: string, purpose: 'build' | 'test'): Project {
  const project = findProjectIfAny(file, purpose);
  if (project) return project;
  throw new SetUpError(
    `No tsconfig.json includes ${file}. Name the right one with the option "project", or add the file to "include".`,
  );
}

function foldersAbove(file: string): string[] {
  const folder = dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}
