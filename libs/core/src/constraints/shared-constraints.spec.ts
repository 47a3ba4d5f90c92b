import { expect, it } from '@jest/globals';
import { createValidator, IsString, Max, Min, OneOf, Range, Size } from '../index.js';

it('shares one constraint among equal uses of a built-in', () => {
  expect(IsString()).toBe(IsString());
  expect(Size({ min: 1, max: 9 })).toBe(Size({ min: 1, max: 9 }));
});

it('keeps apart the uses that differ in anything', () => {
  const uses = [
    ...[Min(0), Min(-0), Min(0n), Min(1), Max(1), Range({ min: 1 }), Range({ max: 1 }), Range({ min: 1, max: 1 })],
    ...[Min(1, { message: '' }), Min(1, { groups: ['a'] }), Min(1, { payload: 0 }), Min(1, { when: () => false })],
    ...[OneOf(['a']), OneOf(['b'])],
  ];
  expect(new Set(uses).size).toBe(uses.length);
  expect([Min(1).groups, Min(1).payload, Min(1).params]).toEqual([[], undefined, { value: 1 }]);
});

it('runs a shared constraint in each place, and one that found no room among the shared', () => {
  const bounds = Array.from({ length: 5000 }, (_, bound) => Min(bound));
  expect(bounds.map(({ params }) => params.value)).toEqual([...bounds.keys()]);
  expect(Min(4999)).not.toBe(bounds[4999]);
  class Box {
    @Min(1) width = 0;
    @Min(1) height = 0;
    @Min(4999) weight = 0;
  }
  const violations = createValidator().validateSync(new Box());
  expect(violations.map(({ path }) => path)).toEqual(['width', 'height', 'weight']);
});
