import { describe, expect, it } from '@jest/globals';
import { Collection } from '@mikro-orm/core';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { Types } from 'mongoose';
import * as v from 'nestjs-method-validation/core';
import { checkerOf, report } from '../../../../test/support/constraint-skeleton.js';
import { valueTypes } from '../../../../test/support/value-types.js';

const validator = v.createValidator({ valueTypes, strict: true });
const check = (type, value: object) => report(validator.validateSync(value, { type }));

it('types each entry by its class', () => {
  const typed = v.createValidator({
    valueTypes: [
      { type: Decimal, parse: (input) => new Decimal(input), unwrap: (decimal) => decimal.toFixed() },
      // @ts-expect-error A DateTime has no toFixed.
      { type: DateTime, unwrap: (time) => time.toFixed() },
    ],
  });
  class Price {
    @v.Min(1) amount: Decimal;
  }
  expect(typed.validateSync({ amount: new Decimal(1) }, { type: Price })).toEqual([]);
});

it('takes only an instance where the class is declared, or named by @Valid', () => {
  class Lookup {
    @v.NotNull() id: Types.ObjectId;
    @v.Valid(() => Types.ObjectId) others?: Types.ObjectId[];
    @v.Valid(() => Decimal) @v.Min(1) price?: Decimal | null;
    @v.Allow() free?: Types.ObjectId;
  }
  const id = new Types.ObjectId();
  expect(check(Lookup, { id, others: [id], price: null, free: 1 })).toEqual([]);
  expect(check(Lookup, { id: id.toHexString(), others: [{}, null], price: 5 })).toEqual([
    'id: must be a valid ObjectId',
    'others[0]: must be a valid ObjectId',
    'others[1]: must not be null',
    'price: must be a valid Decimal',
  ]);
  expect(check(Lookup, {})).toEqual(['id: must not be null']);
});

it.each([
  [v.Min(0.1), '0.1', '0.09999999999999999999999'],
  [v.Max(2n ** 64n), '18446744073709551616', '18446744073709551616.01'],
  [v.Range({ min: -1, max: Infinity }), '1e400', '-1.0000000000000000001'],
  [v.Positive(), '1e-400', '0'],
  [v.NegativeOrZero(), '-0', '1e-400'],
  [v.DecimalMin('0.01'), '10.10', '0.001'],
  [v.Digits({ integer: 2, fraction: 1 }), '10.10', '10.11'],
  [v.MultipleOf('0.05'), '0.15', 'NaN'],
  [v.Not(v.Min(5)), '4', '5'],
  [v.AnyOf([v.Negative(), v.Min(5)]), '5', '4'],
])('compares a decimal exactly, also where its type is erased: %#', (constraint, good, bad) => {
  const codesOf = (text: string) => checkerOf(constraint, { valueTypes })(new Decimal(text)).map(({ code }) => code);
  expect([codesOf(good), codesOf(bad)]).toEqual([[], [constraint.code]]);
});

it('tells equal members from distinct ones', () => {
  const duplicatesIn = (...members: unknown[]) => checkerOf(v.UniqueElements(), { valueTypes })(members).length;
  const id = new Types.ObjectId();
  expect([duplicatesIn(id, new Types.ObjectId()), duplicatesIn(id, new Types.ObjectId(id.toHexString()))]).toEqual([
    0, 1,
  ]);
  expect([duplicatesIn(new Decimal(1), new Decimal(2)), duplicatesIn(new Decimal(1), new Decimal('1.0'))]).toEqual([
    0, 1,
  ]);
});

it('still refuses a numeric string that no value type gave', () =>
  expect(checkerOf(v.Min(1), { valueTypes })('5').map(({ code }) => code)).toEqual(['Min']));

it("gives users' code the instance, once the built-ins have passed", () => {
  const seen: unknown[] = [];
  class Spy implements v.ConstraintValidator {
    isValid(value: unknown) {
      return seen.push(value) > 0;
    }
  }
  const Spied = v.defineConstraint({ name: 'Spied', validatedBy: Spy });
  class Price {
    @Spied() @v.Assert((amount: Decimal) => amount.isInteger()) @v.Min(1) amount: Decimal;
  }
  const amount = new Decimal(2);
  expect([new Decimal(0), '2', amount].map((given) => check(Price, { amount: given }).length)).toEqual([1, 1, 0]);
  expect(seen).toEqual([amount]);
});

it('judges times, across fields too', () => {
  @v.Ordered(['from', 'to'])
  class Stay {
    @v.Future() from: DateTime;
    @v.IsoDate() to: DateTime;
  }
  const [early, late] = ['2990-01-01', '2990-01-02'].map((day) => DateTime.fromISO(day));
  expect(check(Stay, { from: early, to: late })).toEqual([]);
  expect(check(Stay, { from: late, to: early })).toEqual(['to: must not come before from']);
  expect(check(Stay, { from: DateTime.fromISO('2000-01-01') })).toEqual(['from: must be a future date']);
  expect(check(Stay, { from: DateTime.fromISO('soon') })).toEqual(['from: must be a valid DateTime']);
});

describe('a lazy collection', () => {
  class Line {
    @v.Min(1) qty: number;
  }
  class Order {
    @v.Size({ min: 1, max: 2 }) @v.Valid(() => Line) lines: Collection<Line>;
  }
  class Draft {
    @v.NotEmpty() @v.Valid(() => Line) lines = new Collection<Line>(this);
  }
  const linesOf = (...amounts: number[]) =>
    new Collection(
      {},
      amounts.map((qty) => ({ qty })),
    );

  it('is checked as its items', () => {
    expect(check(Order, { lines: linesOf(1) })).toEqual([]);
    expect(check(Order, { lines: linesOf() })).toEqual(['lines: size must be between 1 and 2']);
    expect(check(Order, { lines: [] })).toEqual(['lines: must be a valid Collection']);
    for (const type of [Order, Draft]) {
      expect(check(type, { lines: linesOf(1, 0) })).toEqual(['lines[1].qty: must be greater than or equal to 1']);
    }
  });

  it('is skipped until it is loaded', () => {
    for (const type of [Order, Draft]) expect(check(type, { lines: new Collection({}, undefined, false) })).toEqual([]);
  });
});

it("runs a value type's own constraints on the instance", () => {
  class Money {
    @v.Currency() currency = 'euro';
    cents = 0;
  }
  class Bill {
    @v.Valid() @v.Min(1) total: Money;
  }
  const checker = v.createValidator({ valueTypes: [{ type: Money, unwrap: ({ cents }) => cents }] });
  const violations = checker.validateSync({ total: new Money() }, { type: Bill });
  expect(violations.map(({ path, code }) => `${path} ${code}`)).toEqual(['total Min', 'total.currency Currency']);
});

it('calls an instance that a built-in cannot judge a wrong type', () => {
  for (const constraint of [v.DecimalMin('0.01'), v.Min(1)]) {
    expect(report(checkerOf(constraint)(new Decimal('10.10')))).toEqual(['value: must be a number']);
  }
  expect(checkerOf(v.Not(v.Size({ max: 1 })))(new Decimal(1))).toHaveLength(1);
});

it('refuses what could never run', () => {
  class Lookup {
    @v.MongoId() id: Types.ObjectId;
  }
  class Order {
    @v.Valid() lines: Collection<object>;
  }
  expect(() => check(Lookup, {})).toThrow('@MongoId cannot check an instance of ObjectId');
  expect(() => check(Order, {})).toThrow('@Valid() cannot see what Collection holds');
  expect(() => v.createValidator({ valueTypes: [{ type: undefined as any }] })).toThrow('valueTypes[0].type');
  expect(() => v.createValidator({ valueTypes: [{ type: Decimal }, { type: Decimal }] })).toThrow('listed twice');
});
