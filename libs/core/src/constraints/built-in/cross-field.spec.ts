import { describe, expect, it } from '@jest/globals';
import {
  AtLeastOneOf,
  createValidator,
  FieldsMatch,
  From,
  Ordered,
  toStandardSchema,
} from 'nestjs-method-validation/core';
import {
  checkerOf,
  describeConstraint,
  describeMistakes,
  report,
} from '../../../../../test/support/constraint-skeleton.js';

const wrongTypes = ['a', 1];

describe('Ordered', () => {
  const check = (a: unknown, b: unknown, strict = false) =>
    report(checkerOf(Ordered(['a', 'b'], { strict }))({ a, b }));

  it.each<[unknown, unknown]>([
    [1, 2],
    [1n, 1.5],
    ['9', '10'],
    [9, '10.5'],
    ['apple', 'pear'],
    [new Date(1), new Date(2)],
    ['2030-01-01T12:00:00+05:00', '2030-01-01T08:00:00Z'],
    ['1969-12-31', new Date(0)],
  ])('puts %p before %p', (a, b) => {
    expect([check(a, b), check(a, a), check(a, b, true)]).toEqual([[], [], []]);
    expect(check(b, a)).toEqual(['value.b: must not come before a']);
    expect(check(a, a, true)).toEqual(['value.b: must come after a']);
  });

  it.each<[unknown, unknown]>([
    [NaN, 1],
    [1, NaN],
    [new Date(NaN), new Date(1)],
    [1, new Date(5)],
    [1, 'x'],
    [{}, {}],
    [false, true],
  ])('cannot compare %p with %p', (a, b) => {
    expect(check(a, b)).toEqual(['value.b: must not come before a']);
  });

  it('steps over absent fields', () => {
    expect([check(null, 1), check(1, undefined)]).toEqual([[], []]);
    expect(report(checkerOf(Ordered(['a', 'b', 'c']))({ a: 2, c: 1 }))).toEqual(['value.c: must not come before a']);
  });

  it('rejects what has no fields', () => {
    expect(checkerOf(Ordered(['a', 'b']))('text').map(({ code }) => code)).toEqual(['Ordered']);
  });
});

describe('FieldsMatch', () => {
  const check = checkerOf(FieldsMatch(['a', 'b']));

  it('accepts equal fields', () => {
    expect([{ a: 'x', b: 'x' }, { a: [new Date(1)], b: [new Date(1)] }, { a: null }, null].flatMap(check)).toEqual([]);
  });

  it.each([{ a: 'x', b: 'y' }, { a: 'x' }, { b: 'x' }, { a: 1, b: '1' }, { a: [1], b: [2] }])('rejects %j', (value) => {
    expect(report(check(value))).toEqual(['value.b: must match a']);
  });

  it('rejects what has no fields', () => expect(check(1).map(({ code }) => code)).toEqual(['FieldsMatch']));
});

describeConstraint('AtLeastOneOf', AtLeastOneOf(['a', 'b']), {
  accepted: [{ a: 0 }, { b: '' }],
  rejected: [{}, { a: null, c: 1 }],
  wrongTypes,
  message: 'at least one of a, b must be given',
});

it('names properties on a class and parameters on a method', async () => {
  @Ordered(['start', 'end'])
  class Stay {
    start = 2;
    end = 1;

    @Ordered(['from', 'to'])
    @AtLeastOneOf(['email', 'phone'])
    move(from: number, to: number, email?: string, phone?: string) {
      return [from, to, email, phone];
    }
  }
  const validator = createValidator();
  expect(report(validator.validateSync(new Stay()))).toEqual(['end: must not come before start']);
  expect(report(await validator.validateParameters(new Stay(), 'move', [2, 1]))).toEqual([
    'to: must not come before from',
    '<cross-parameter>: at least one of email, phone must be given',
  ]);
});

describeMistakes([
  [Ordered(['a']), 'fields must list two or more names'],
  [FieldsMatch(['a', 'a']), 'fields lists a name twice'],
  [AtLeastOneOf('ab' as never), 'fields must list two or more names'],
]);

describe('beside From', () => {
  @AtLeastOneOf(['cardId', 'loan'])
  @Ordered(['start', 'end'])
  @FieldsMatch(['pin', 'again'])
  class Payment {
    @From('card_id') cardId?: string;
    // The two keys are swapped, so that a name which is mapped twice shows.
    @From('end') start?: number;
    @From('start') end?: number;
    @From('pin_code') pin?: string;
  }
  const linesOf = (issues) => issues.map(({ path, message }) => `${[path].flat().join('.')}: ${message}`).sort();

  it('input is told the keys that it has to send', () => {
    const { validate } = toStandardSchema(Payment)['~standard'];
    expect(linesOf((validate({ end: 2, start: 1, pin_code: '1', again: '2' }) as any).issues)).toEqual([
      ': at least one of card_id, loan must be given',
      'again: must match pin_code',
      'start: must not come before end',
    ]);
    expect(validate({ card_id: 'a', end: 1, start: 2, pin_code: '1', again: '1' })).not.toHaveProperty('issues');
  });

  it('an object that is not bound is told its properties', () =>
    expect(linesOf(createValidator().validateSync({ pin: '1' }, { type: Payment }))).toEqual([
      ': at least one of cardId, loan must be given',
      'again: must match pin',
    ]));
});
