import 'reflect-metadata';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { plainToInstance, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation/core';

const page = readFileSync('docs/from-class-validator.md', 'utf8');
const section = page.slice(page.indexOf('## Equivalents'), page.indexOf('## The adapter'));

/** The recipes of the manual: class-validator's decorators, ours, and ours for an optional property. */
const recipes = section
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .flatMap((line) => {
    const cells = line.split('|').slice(1, -1);
    const [theirs, ours, optional] = cells.map((cell) => cell.split(' · ').map((part) => part.split('`')[1]));
    return theirs.map((_, at) =>
      optional ? [theirs[at], ours[at], optional[at]] : [theirs[at], `NotNull() ${ours[at]}`, ours[at]],
    );
  });
for (const name of ['IsNumber', 'IsBoolean', 'IsDate', 'IsArray', 'IsObject']) {
  recipes.push([`${name}()`, `${name}()`, `${name}({ optional: true })`]);
}

enum Role {
  Admin = 'a',
  Guest = 2,
}
class TheirItem {
  @cv.IsInt() id: number;
}
class OurItem {
  @v.IsInteger() id: number;
}

function classWith(decorators: string, scope: object) {
  const make = new Function(...Object.keys(scope), `return [${decorators.replace(/\) (?=[A-Z])/g, '), ')}];`);
  class Dto {}
  for (const decorator of make(...Object.values(scope))) decorator(Dto.prototype, 'value');
  return Dto;
}

const texts = ['', ' ', 'a', 'ab', 'abcd', 'ba', '😀😀', '😀', '2', 'a@b.co', 'a@b', '10.0.0.1', '::1', '10.0.0.256'];
const formats = [
  ...['9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d', '9b1deb4d-3b7d-1bad-9bdd-2b0d7b3dcb6d', '507f1f77bcf86cd799439011'],
  ...['https://example.com/a?b', 'https://localhost', 'example.com', 'javascript:alert(1)'],
  ...['2026-01-02', '2026-01-02T03:04:05', '2026-01-02T03:04:05.678Z', '2026-13-02', '02.01.2026'],
];
const objects = [{}, { id: 1 }, { id: 'x' }];
const lists = [[], [1], [0], [1, 2], [null], ['a']];
const values = [undefined, null, true, false, -1, 0, 1, 1.5, 2, 9, 10, ...texts, ...formats, ...objects, ...lists];

describe('the table of equivalents', () => {
  const validator = v.createValidator();

  it('is found', () => {
    expect(recipes.length).toBeGreaterThan(30);
  });

  it.each(
    recipes.flatMap(([theirs, ours, optional]) => [
      [theirs, ours],
      [`IsOptional() ${theirs}`, optional],
    ]),
  )('keeps the meaning of %s in %s', (theirs, ours) => {
    const before = classWith(theirs, { ...pickExports(cv), Type, Role, Item: TheirItem });
    const after = classWith(ours, { ...pickExports(v), Role, Item: OurItem });
    // class-validator takes a list, even an empty one, for a nested object. The manual says that we do not.
    const json = values.filter((value) => !(theirs.includes('Nested') && Array.isArray(value)));
    const inputs = [...json, ...(theirs.endsWith('IsDate()') ? [new Date(0), new Date(NaN)] : [])].map((value) => ({
      value,
    }));
    const passTheirs = inputs.filter((input) => cv.validateSync(plainToInstance(before, input)).length === 0);
    expect(inputs.filter((input) => validator.validateSync(input, { type: after }).length === 0)).toEqual(passTheirs);
    expect(passTheirs.length).toBeGreaterThan(0);
  });
});

function pickExports(module: object) {
  return Object.fromEntries(Object.entries(module).filter(([name]) => /^[A-Z]/.test(name)));
}
