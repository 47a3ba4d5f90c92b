import { expect, it } from '@jest/globals';
import { createValidator } from '../index.js';
import { DeclarationReporter } from './declaration-reporter.js';

const old = { code: 'old', location: 'A.a', problem: 'it is old', remedy: 'Fix it' };
const recent = { code: 'recent', location: 'A.b', problem: 'it is recent', remedy: 'Fix it', since: '0.3' } as const;

function outcome(strict, warning) {
  const lines: string[] = [];
  try {
    new DeclarationReporter(strict, (line) => lines.push(line)).report([], [warning]);
  } catch {
    return 'refused';
  }
  return lines.length === 1 ? 'logged' : 'lost';
}

it.each([
  [false, 'logged', 'logged'],
  [true, 'refused', 'logged'],
  ['true', 'refused', 'logged'],
  ['0.2', 'refused', 'logged'],
  ['0.3', 'refused', 'refused'],
])('under strict: %p, a warning of 0.2 is %s and one of 0.3 is %s', (strict, ...expected) => {
  expect([outcome(strict, old), outcome(strict, recent)]).toEqual(expected);
});

it('a shortened entry names the value of strict that lists the rest', () => {
  const lines: string[] = [];
  const warnings = [...'abcdef'].map((location) => ({ ...recent, location }));
  new DeclarationReporter(true, (line) => lines.push(line)).report([], warnings);
  expect(lines).toEqual([expect.stringContaining("And 1 more, which strict: '0.3' lists.")]);
});

it.each(['0.1', '0.4', '0.3.0', 'latest', 0.3])('strict: %p is an invalid option', (strict) => {
  expect(() => createValidator({ strict } as object)).toThrow(/^The option strict: .*'0\.3'\. \[invalid-option\]$/);
});
