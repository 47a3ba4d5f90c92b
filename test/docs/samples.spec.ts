import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import ts from 'typescript';
import { codeOf, pages } from './pages.js';

function anchorsOf(path: string) {
  const headings = readFileSync(path, 'utf8').match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .replace(/^#+ /, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it('has code samples that compile, each page as one module', () => {
    const samples = new Map(pages.map(({ path, text }) => [resolve(`${path}.ts`), codeOf(text)]));
    const { options } = ts.parseJsonConfigFileContent(
      ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
      ts.sys,
      resolve('.'),
    );
    // As in a project made by `nest new`.
    Object.assign(options, { strictPropertyInitialization: false, noUncheckedIndexedAccess: false });
    const host = ts.createCompilerHost(options);
    host.readFile = (path) => samples.get(path) ?? ts.sys.readFile(path);
    const program = ts.createProgram([...samples.keys()], options, host);

    const diagnostics = [...samples.keys()].flatMap((path) => {
      const file = program.getSourceFile(path);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    });
    expect([...samples.values()].join('')).toContain('@Validated()');
    expect(ts.formatDiagnostics(diagnostics, host)).toBe('');
  }, 300_000);

  it('links to each of its pages from the README', () => {
    const [readme, ...others] = pages;
    expect(others.map(({ path }) => path).filter((path) => !readme.text.includes(`](${path})`))).toEqual([]);
  });

  it('has links that lead somewhere', () => {
    const broken = pages.flatMap(({ path, text }) =>
      [...text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].flatMap(([link, file, anchor]) => {
        const target = file ? resolve(dirname(path), file) : path;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${path}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
  });
});
