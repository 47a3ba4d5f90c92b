import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';

const namesIn = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();

it('the manual has a row for every warning, and for nothing else', () => {
  const source = readdirSync('libs', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.spec.ts'))
    .map((path) => readFileSync(`libs/${path}`, 'utf8'))
    .join('\n');
  const codes = namesIn(source, /\bcode: '([a-z]+(?:-[a-z]+)+)'/g);
  expect(codes).toContain('erased-type');
  expect(namesIn(readFileSync('docs/warnings.md', 'utf8'), /^\| `([a-z]+(?:-[a-z]+)+)` +\|/gm)).toEqual(codes);
});
