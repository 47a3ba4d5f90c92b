import { describe, expect, it, jest } from '@jest/globals';
import fc from 'fast-check';
import {
  AnyOf,
  Assert,
  type Constraint,
  createValidator,
  Default,
  DefaultGroupSequence,
  defineConstraint,
  Each,
  IsInteger,
  Min,
  Not,
  NotNull,
  Size,
  UniqueElements,
  Valid,
  ValidateWith,
  type ValidatorOptions,
} from 'nestjs-method-validation/core';
import { summary } from '../../../../test/support/violations.js';

const tick = () => new Promise((resolve) => setImmediate(resolve));

function holder(...constraints: Constraint[]) {
  class Holder {}
  for (const constraint of constraints.toReversed()) constraint(Holder.prototype, 'v');
  return Holder;
}
const check = async (v, constraints: Constraint[], options?: ValidatorOptions) =>
  summary(await createValidator(options).validate({ v }, { type: holder(...constraints) }));
const custom = (isValid) => defineConstraint({ name: 'Known', isValid })();
const range = (length: number) => Array.from({ length }, (_, index) => index);

describe('once a container has failed', () => {
  const isValid = jest.fn(async () => false);
  const known = custom(isValid);
  const max = Size({ max: 1 });
  class Batch {
    areValid() {
      return isValid() as never;
    }
  }
  class Line {
    @Min(1) qty: number;
    @ValidateWith(Batch) sku: number;
    @Valid(() => Line) @Assert(isValid) parts: Line[];
  }
  const Short = defineConstraint({ name: 'Short', composedOf: [max], reportAsSingleViolation: true });

  it.each([
    ['in front', [1, 1], [max, Each(known)], ['v: Size']],
    ['behind', [1, 0], [Each(known, Min(1)), max], ['v[1]: Min', 'v: Size']],
    ['on a Set', new Set([1, 2]), [max, Each(known)], ['v: Size']],
    ['by a costly test', [1, 1], [UniqueElements(), Each(known)], ['v: UniqueElements']],
    ['by a composition', [1, 1], [Short(), Each(known)], ['v: Short']],
    ['above Not', [1, 1], [max, Each(Not(known))], ['v: Size']],
    ['beside AnyOf', [1, 1], [max, AnyOf([Each(known), IsInteger()])], ['v: Size']],
    [
      'above a tree',
      [{}, { sku: 1, parts: [{ qty: 0, sku: 1 }] }],
      [max, Each(Valid(() => Line))],
      ['v: Size', 'v[1].parts[0].qty: Min'],
    ],
  ])(
    '%s, no validator is asked about its members, and built-ins still report',
    async (_, value, constraints, expected) => {
      isValid.mockClear();
      expect(await check(value, constraints)).toEqual(expected);
      expect(isValid).not.toHaveBeenCalled();
    },
  );

  it('under a redefined default too', async () => {
    class Part {
      @known id: number;
    }
    @DefaultGroupSequence([Default, 'late'])
    class Order {
      @max @Valid(() => Part) parts: Part[];
    }
    isValid.mockClear();
    const violations = await createValidator().validate({ parts: [{ id: 1 }, { id: 2 }] }, { type: Order });
    expect([summary(violations), isValid.mock.calls]).toEqual([['parts: Size'], []]);
  });

  it('other containers, and those whose test does not apply, are checked in full', async () => {
    expect(await check([[1, 1], [1]], [Each(max, Each(known))])).toEqual(['v[0]: Size', 'v[1][0]: Known']);
    for (const options of [{ groups: ['other'] }, { when: () => false }]) {
      expect(await check([1], [Size({ max: 0, ...options }), Each(known)])).toEqual(['v[0]: Known']);
    }
  });

  it('a failed alternative takes nothing from the next', async () => {
    expect(await check([1, 1], [AnyOf([[max, Each(known)], Each(known)])])).toEqual(['v: AnyOf']);
    expect(await check([1, 1], [Not(Not(AnyOf([[max, Each(known)]])))])).toEqual(['v: Not']);
  });
});

describe('a list that outruns its validators', () => {
  it.each([
    ['a list', (lines) => lines, (line) => Each(line)],
    ['lists in a list', (lines) => [lines.slice(0, 900), lines.slice(900)], (line) => Each(Each(line))],
    ['a Map', (lines) => new Map(lines.entries()), (line) => Each(line)],
  ])('is read only a few times the concurrency ahead of them: %s', async (_, arrange, each) => {
    let [read, answered, mostAhead] = [0, 0, 0];
    const line = holder(custom(async (id) => (await tick(), ++answered > 0 && id !== 1500)));
    const lines = range(2000).map((id) => ({
      get v() {
        mostAhead = Math.max(mostAhead, ++read - answered);
        return id;
      },
    }));
    const found = await check(arrange(lines), [each(Valid(() => line))], { limits: { concurrency: 4 } });
    expect([found.length, answered]).toEqual([1, 2000]);
    expect(mostAhead).toBeLessThanOrEqual(32);
  });

  it('gives the violations, the batches and the skipped checks that an unlimited pool gives', async () => {
    const batches: number[] = [];
    const slow = (bad: number) => custom(async (value) => (value % 2 && (await Promise.resolve()), value !== bad));
    class Stock {
      areValid(values: number[]) {
        batches.push(values.length);
        return values.map((value) => value !== 4);
      }
    }
    @Assert((node: Node) => node.ids.every((id) => id.toFixed() !== '5'))
    class Node {
      @NotNull() @Each(IsInteger(), Min(1), slow(2), AnyOf([slow(3), Min(9)]), ValidateWith(Stock)) ids: number[];
      @Valid(() => Node) children: Node[];
    }
    const ids = fc.array(fc.constantFrom<unknown>(...range(9), ...range(9), 'x'), { maxLength: 30, size: 'max' });
    const parentOf = (child) => fc.record({ ids, children: fc.array(child, { maxLength: 4 }) });
    const outcome = async (value, options: ValidatorOptions) => {
      batches.length = 0;
      return [summary(await createValidator(options).validate(value, { type: Node })), [...batches]];
    };
    await fc.assert(
      fc.asyncProperty(parentOf(parentOf(fc.record({ ids }))), async (value) => {
        const expected = await outcome(value, { limits: { concurrency: Infinity } });
        expect(await outcome(value, { limits: { concurrency: 1 } })).toEqual(expected);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('still times out, and stops at the cap', async () => {
    const hangs = [Each(custom(() => new Promise(() => undefined)))];
    await expect(check(range(1000), hangs, { limits: { timeoutMs: 5 } })).rejects.toThrow(/waiting for Known$/);
    const isValid = jest.fn(async () => false);
    expect(await check(range(5000), [Each(custom(isValid))], { limits: { maxViolations: 200 } })).toHaveLength(200);
    expect(isValid.mock.calls.length).toBeLessThan(220);
  });
});

describe('shared objects', () => {
  it.each([
    ['sync', (id) => id !== 99],
    ['async', async (id) => id !== 99],
  ])('do not multiply the calls of a %s validator', async (_, test) => {
    const isValid = jest.fn(test);
    let type = holder(custom(isValid));
    let level: object[] = range(100).map((v) => ({ v }));
    for (let depth = 0; depth < 3; depth++) {
      const [inner, members] = [type, level];
      type = holder(Each(Valid(() => inner)));
      level = range(100).map(() => ({ v: [...members] }));
    }
    const found = await check(level, [Each(Valid(() => type))]);
    expect(found[0]).toBe('v[0].v[0].v[0].v[99].v: Known');
    expect(isValid.mock.calls.length).toBeLessThan(2500);
  });

  it('nor do shared lists, but a list is checked for each of its owners', async () => {
    const isValid = jest.fn((_id, { owner }) => !owner.isBad);
    const v = Array(300).fill(Array(300).fill([1]));
    const type = holder(Each(Each(Each(custom(isValid)))));
    const found = await check([{ v }, { v, isBad: true }], [Each(Valid(() => type))]);
    expect(found).toEqual(['v[1].v[0][0][0]: Known']);
    expect(isValid.mock.calls.length).toBeLessThan(2500);
  });
});
