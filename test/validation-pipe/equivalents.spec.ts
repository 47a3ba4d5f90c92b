import 'reflect-metadata';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { Exclude, Expose, plainToInstance, Type } from 'class-transformer';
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
const lists = [[], [1], [0], [1, 2], [1, 1], [null], ['a']];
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

describe('the recipe for IsUrl with no options', () => {
  const [, recipe] = /@(AnyOf\(\[Url.*)/.exec(section)!;
  const ours = classWith(`NotNull() ${recipe}`, pickExports(v));
  const passes = (value: string) => v.createValidator().validateSync({ value }, { type: ours }).length === 0;

  it('agrees with class-validator, but for IP addresses', () => {
    const urls = [...formats, '', 'a', 'example.com/docs', 'www.example.co.uk', 'ftp://example.com', 'a b.com'];
    expect(urls.filter(passes)).toEqual(urls.filter((url) => cv.isURL(url)));
    expect([passes('http://10.0.0.1'), cv.isURL('http://10.0.0.1')]).toEqual([false, true]);
  });
});

describe("the table of class-transformer's decorators", () => {
  const validator = v.createValidator({ unknownProperties: { input: 'strip' } });

  it.each<[string, string, object, boolean]>([
    ['Type(() => Number)', 'IsNumber()', { value: '5' }, true],
    ['Type(() => Number)', 'Convert(Number) IsNumber()', { value: '5' }, false],
    ["Expose({ name: 'user_id' })", "From('user_id')", { user_id: 5 }, false],
    ['Expose()', 'Allow()', { value: 5 }, false],
    ['Exclude()', '', { value: 5 }, false],
  ])('gives the value of %s with %s', (theirs, ours, input, text) => {
    expect(section).toMatch(new RegExp([theirs, ours].map((cell) => cell.replace(/[(){}]/g, '\\$&')).join('.*')));
    const before = classWith(theirs, { Type, Expose, Exclude });
    const after = classWith(ours, pickExports(v));
    v.Allow()(after.prototype, 'other');
    const bound = v.toStandardSchema(after, { validator, text })['~standard'].validate(input);
    expect(bound).toEqual({ value: { ...plainToInstance(before, input) } });
  });

  it('converts no missing value with Convert(Number)', () => {
    const schema = v.toStandardSchema(classWith('Convert(Number) IsNumber()', pickExports(v)))['~standard'];
    for (const value of [undefined, null, 'a']) expect(schema.validate({ value })).toHaveProperty('issues');
  });
});

it('the last step names every option of the pipe', () => {
  const source = readFileSync('libs/integrations/src/class-validator/pipe/validation-pipe-options.ts', 'utf8');
  const names = /`(transform [^`]*)`/.exec(source)![1].split(/\s+/);
  const table = page.slice(page.indexOf('| Option of the pipe'), page.indexOf('## Equivalents'));
  expect(names.filter((name) => !table.includes(`\`${name}\``))).toEqual([]);
});

function pickExports(module: object) {
  return Object.fromEntries(Object.entries(module).filter(([name]) => /^[A-Z]/.test(name)));
}
