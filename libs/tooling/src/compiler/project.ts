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

/** The nearest project that includes a file. A build prefers the one without tests. */
export function findProject(file: string, purpose: 'build' | 'test'): Project {
  const forBuilds = ['tsconfig.app.json', 'tsconfig.build.json'];
  const names = purpose === 'build' ? [...forBuilds, 'tsconfig.json'] : ['tsconfig.json', ...forBuilds];
  for (const folder of foldersAbove(file)) {
    for (const path of names.map((name) => join(folder, name)).filter(ts.sys.fileExists)) {
      const project = readProject(path);
      if (project.fileNames.some((name) => resolve(name) === resolve(file))) return project;
    }
  }
  throw new SetUpError(`No tsconfig.json includes ${file}. Name the right one with the option "project".`);
}

function foldersAbove(file: string): string[] {
  const folder = dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}
