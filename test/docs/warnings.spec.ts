import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import ts from 'typescript';

const sources = readdirSync('libs', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.spec.ts'))
  .map((path) => ({ path, text: readFileSync(`libs/${path}`, 'utf8') }));

const namesIn = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();

function makesProblemWithoutCode(node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node)) {
    const keys = node.properties.map(({ name }) => name && ts.isIdentifier(name) && name.text);
    if (keys.includes('problem') && keys.includes('remedy') && !node.getText().includes('code: ')) return true;
  }
  return ts.forEachChild(node, makesProblemWithoutCode) ?? false;
}

it('the manual has a row for every warning and error, and for nothing else', () => {
  const codes = namesIn(sources.map(({ text }) => text).join('\n'), /\bcode: '([a-z]+(?:-[a-z]+)+)'/g);
  expect(codes).toEqual(expect.arrayContaining(['erased-type', 'missing-validated']));
  expect(namesIn(readFileSync('docs/warnings.md', 'utf8'), /^\| `([a-z]+(?:-[a-z]+)+)` +\|/gm)).toEqual(codes);
});

it('every mistake has a code, but for those that only a call can show', () => {
  const uncoded = sources
    .filter(({ text }) => text.includes('remedy'))
    .filter(({ path, text }) => makesProblemWithoutCode(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true)));
  expect(uncoded.map(({ path }) => path).sort()).toEqual([
    'core/src/interpreter/calls.ts',
    'nest/src/application/module-environment.ts',
  ]);
});
