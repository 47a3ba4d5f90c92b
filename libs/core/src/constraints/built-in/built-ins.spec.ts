import { inspect } from 'node:util';
import { describe, expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { z } from 'zod';
import { js } from '../../codegen/code.js';
import { builtInNames, sampleUses } from '../../../../../apps/bench/src/limits/sample-uses.js';
import { checkerOf } from '../../../../../test/support/constraint-skeleton.js';
import { SourceBuilder } from '../../codegen/source-builder.js';
import { type ValueType, valueTypes } from '../../shared/value-types.js';
import { type Constraint, dataOf } from '../constraint.js';
import * as builtIns from './index.js';

/** Arguments that probe a built-in's edges. One that is not listed is tried with its sample uses. */
const calls: Partial<Record<keyof typeof builtIns, unknown[][]>> = {
  Min: [[0], [-1.5], [2n ** 64n], [-Infinity]],
  Max: [[-0], [3n]],
  Range: [[{ min: -2, max: 2n }], [{ min: 1 }], [{ max: 1 }]],
  DecimalMin: [['0.1'], [0, { inclusive: false }], ['1e400'], ['-1e400', { inclusive: false }], ['1e-400']],
  DecimalMax: [['0.1', { inclusive: false }], [2n], ['0.09999999999999999999']],
  Digits: [[{ integer: 2, fraction: 1 }]],
  MultipleOf: [['0.1'], [2]],
  Size: [[{ min: 1, max: 3 }], [{ min: 2 }], [{ max: 0 }]],
  Length: [[{ min: 1, max: 3 }], [{ min: 2 }], [{ max: 2 }]],
  CodePointLength: [[{ min: 2, max: 3 }], [{ min: 6_000_000 }], [{ max: 2 }]],
  Pattern: [[/^[a-z]+$/], [/A/gi], [/a/y], ['\\d+|a'], [new RegExp('\\p{L}')], [/\p{L}/u], [/a{/]],
  Normalized: [[], [{ form: 'NFKD' }]],
  OneOf: [[['a', 0, 1n, true, null, '"\u2028${1}']], [['a', 1]], [[...'abcdefghij']]],
  UniqueElements: [[], [{ by: 'a' }], [{ by: (text: string) => text.trim() }]],
  IpAddress: [[], [{ version: 6 }]],
  Json: [[], [{ requiredKeys: ['a'] }]],
  Assert: [[(value: unknown) => value === 1]],
  AssertArgs: [],
  Conforms: [[z.array(z.number())]],
};

const uses = Object.entries(builtIns)
  .flatMap(
    ([name, factory]): Constraint[] =>
      calls[name]?.map((args: unknown[]) => (factory as any)(...args)) ?? sampleUses(factory),
  )
  .map((use) => ({ title: `${use.code}(${inspect(use.params).slice(1, -1).trim().slice(0, 40)})`, use }));

it('tries every built-in that tests one value', () => {
  expect([...new Set(uses.map(({ use }) => use.code))]).toEqual(builtInNames(builtIns));
});

const nearMisses = fc.oneof(
  fc.constantFrom<unknown>(
    0,
    -0,
    0.1,
    0.3,
    1,
    2,
    3,
    -1.5,
    2 ** 64,
    NaN,
    Infinity,
    -Infinity,
    1n,
    3n,
    'a',
    'A',
    '',
    ' ',
    '12',
    'p{L}',
    '\ud800',
    'EUR',
    null,
    undefined,
  ),
  fc.string({ unit: fc.constantFrom(...'a1 .@-\n\u00a0\u0085😀'), maxLength: 7 }),
  fc.emailAddress(),
  fc
    .tuple(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 70 }))
    .map(([a, b]) => `${'a'.repeat(a)}@${'b'.repeat(b)}.de`),
  fc.uuid(),
);
const anything = fc.anything({
  key: fc.constantFrom('a', 'b', 'length', 'toString', '__proto__'),
  maxDepth: 2,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
  withSparseArray: true,
  stringUnit: 'binary',
});
const cyclic = anything.map((b) => {
  const node = { a: [] as unknown[], b };
  node.a.push(node, node.a);
  return node.a;
});
const impostors = [
  Symbol('a'),
  () => 1,
  Object.create(Date.prototype),
  { a: Symbol('a'), b: Symbol('b') },
  new Date(NaN),
];
const values = [
  ...fc.sample(
    fc.oneof(
      { arbitrary: nearMisses, weight: 6 },
      { arbitrary: anything, weight: 3 },
      cyclic,
      fc.array(anything).map(Object.freeze),
    ),
    { seed: 1, numRuns: 1200 },
  ),
  ...impostors,
];
const isAbsent = (value: unknown) => value === null || value === undefined;

it('no built-in throws on a value or changes it, and every violation fits JSON', () => {
  const before = inspect(values, { depth: null, maxArrayLength: null });
  for (const { use } of uses) {
    const violations = values.flatMap(checkerOf(use));
    expect(violations.length).toBeGreaterThan(0);
    expect(() => JSON.stringify(violations)).not.toThrow();
  }
  expect(inspect(values, { depth: null, maxArrayLength: null })).toBe(before);
});

it.each(uses.filter(({ use }) => dataOf(use).definition.inline))(
  'the inline form of $title equals its test',
  ({ use }) => {
    const { definition, params } = dataOf(use);
    const test = definition.test!(params);
    for (const type of [undefined, ...Object.keys(valueTypes)] as (ValueType | undefined)[]) {
      const source = new SourceBuilder();
      const { constant } = source;
      const matches = (regexp: RegExp) => js`${constant(regexp)}.test(value)`;
      const expression = definition.inline!(params, {
        value: js`value`,
        type,
        fallback: js`${constant(test)}(value)`,
        constant,
        matches,
      });
      const inline = source.build<(value: unknown) => boolean>(js`return (value) => ${expression};`);
      const reaching = values.filter((value) =>
        type ? valueTypes[type].test(value) : definition.validatesNull || !isAbsent(value),
      );
      expect(reaching.filter((value) => inline(value) !== test(value))).toEqual([]);
    }
  },
);

it.each(uses.filter(({ use }) => dataOf(use).definition.jsonSchema))(
  'the keywords of $title admit all that it does',
  ({ use }) => {
    const {
      definition: { jsonSchema },
      params,
    } = dataOf(use);
    const ajv = new Ajv2020({
      strict: false,
      validateFormats: false,
      multipleOfPrecision: 12,
      unicode: use.code === 'CodePointLength',
      logger: false,
    });
    const check = checkerOf(use);
    const accepted = [
      ...values.filter((value) => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value)),
      [],
      [1],
      [1, 2],
      { a: 1 },
    ].filter((value) => check(value).length === 0);
    for (const type of [undefined, 'string', 'number', 'array'] as const) {
      const admits = ajv.compile((typeof jsonSchema === 'function' ? jsonSchema(params, type) : jsonSchema) ?? {});
      expect(accepted.filter((value) => (!type || valueTypes[type].test(value)) && !admits(value))).toEqual([]);
    }
  },
);

describe('a string of ten million characters', () => {
  const filled = (unit: string, start = '', end = '') => start + unit.repeat(10_000_000 / unit.length) + end;

  it.each([
    ['letters', () => filled('a', '', '!')],
    ['digits', () => filled('1', '', 'x')],
    ['dotted labels', () => filled('a.', 'http://', '@')],
    ['a long path', () => filled('/%20', 'http://a.example', ' ')],
    ['combining marks', () => filled('\u0301\u0316', 'http://')],
    ['a time fraction', () => filled('0', '2030-01-01T00:00:00.', '!')],
  ])('of %s gives each built-in a short answer', (_, make) => {
    const text = make();
    const answers = uses.map(({ use }) => JSON.stringify(checkerOf(use)(text)));
    expect(answers.filter((answer) => answer.length > 1000)).toEqual([]);
  });
});
