import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import ts from 'typescript';
import { codesThatStop, mistakesIn } from './mistakes.js';

const errors = mistakesIn('docs/errors.md');
const warnings = mistakesIn('docs/warnings.md');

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

it('the manual has a section for every warning and error, and for nothing else', () => {
  const codes = namesIn(sources.map(({ text }) => text).join('\n'), /\bcode: '([a-z]+(?:-[a-z]+)+)'/g);
  expect(codes).toEqual(expect.arrayContaining(['erased-type', 'missing-validated']));
  expect([...new Set([...errors, ...warnings].map(({ code }) => code))].sort()).toEqual(codes);
});

it('each section has a wrong and a right version', () => {
  expect([...errors, ...warnings].filter(({ wrong, right }) => wrong === right)).toEqual([]);
});

/** These samples are not whole applications: they need a build step, a file, another library or more providers. */
const excerpts = `unresolved-provider no-request missing-types other-release invalid-file mapped-type unknown-field
  untyped-result unchecked-contract frozen-method generated-handler unvalidated-consumer indirect-method`.split(/\s+/);
const isWhole = ({ code }: { code: string }) => !excerpts.includes(code);

it.each(errors.filter(isWhole))('only the wrong version of $code is an error', async ({ code, wrong, right }) => {
  expect(await codesThatStop(wrong, false)).toEqual([code]);
  expect(await codesThatStop(right, '0.3')).toEqual([]);
});

it.each(warnings.filter(isWhole))('only the wrong version of $code is a warning, since its release', async (sample) => {
  expect(await codesThatStop(sample.wrong, false)).toEqual([]);
  expect(await codesThatStop(sample.wrong, true)).toEqual(sample.isNew ? [] : [sample.code]);
  expect(await codesThatStop(sample.wrong, '0.3')).toEqual([sample.code]);
  expect(await codesThatStop(sample.right, '0.3')).toEqual([]);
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
