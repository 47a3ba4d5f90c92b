import { expect, it } from '@jest/globals';
import { Matches, ValidateBy, validateSync } from 'class-validator';
import { BuiltInRules } from './built-in-rules.js';

class Codes {
  @Matches(/^a/) plain: unknown = 'a';
  @Matches(/^a/g) stateful: unknown = 'a';
  @ValidateBy({ name: 'matches', constraints: [/^a/], validator: { validate: (value) => value === 'a' } })
  namesake: unknown = 'a';
}

it.each([
  [{}, true],
  [{ plain: 'b' }, false],
  [{ plain: ['a'] }, false],
  [{ namesake: 'ab' }, false],
])('judges the patterns of %j as class-validator does, twice in a row', (values, isValid) => {
  const codes = Object.assign(new Codes(), values);
  const rules = new BuiltInRules({}, true);
  expect([rules.accept(codes), rules.accept(codes), validateSync(codes).length === 0]).toEqual([
    isValid,
    isValid,
    isValid,
  ]);
});
