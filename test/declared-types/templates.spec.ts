import { describe, expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { toJsonSchema, toStandardSchema } from 'nestjs-method-validation';
import { loadSources } from '../support/declared-types.js';
import { validatorWith } from './support.js';

const cases: [type: string, valid: unknown[], invalid: unknown[]][] = [
  ['`user_${number}`', ['user_7', 'user_-1.5', 'user_1e+21'], ['team_7', 'user_', 'user_7x', 'xuser_7', 'user_7\n', 7]],
  ['`${bigint}n`', ['-12n'], ['1.5n', 'n']],
  ['`${string}-${number}`', ['-1', 'a-b-1', 'a\n-1'], ['a-b', '1']],
  ['`${number}-${number}`', ['-1--2', '1-2'], ['1-', '-2']],
  ['`(${string}).*`', ['().*', '(a).*'], ['(a)x', '(a).']],
  ["`${'a' | 'b'}:${number}` | 'all'", ['a:1', 'b:2', 'all'], ['c:1', 'a:']],
  ['`id_${string}` & { __brand: 1 }', ['id_a'], ['a']],
  ['Uppercase<string>', ['', 'AB 1'], ['Ab']],
  ['`#${Lowercase<string>}`', ['#ab'], ['#aB']],
  ['Capitalize<string>', ['', 'Ab', '1a'], ['ab']],
  ['Record<`x-${string}`, number>', [{}, { 'x-a': 1 }], [{ 'x-a': 'a' }, { other: 1 }]],
  ['Record<`a${number}` | `b${number}`, true>', [{ a1: true, b2: true }], [{ c1: true }]],
  ['{ [id: number]: string }', [{ 1: 'a' }], [{ a: 'a' }, { 1: 1 }]],
  [
    'Extended',
    [{ name: 'a', 'n-a': 1, 's-a': 'a' }],
    [
      { name: 'a', 'n-a': 'a' },
      { name: 'a', 's-a': 1 },
    ],
  ],
  ['{ [key: string]: string | number; [key: `n-${string}`]: number }', [{ a: 'a', 'n-a': 1 }], [{ 'n-a': 'a' }]],
];

const project = await loadSources(
  [
    "import { Valid } from 'nestjs-method-validation/core';",
    'interface Extended { name: string; [key: `n-${string}`]: number; [key: `s-${string}`]: string }',
    ...cases.map(([type], index) => `export class Holder${index} { @Valid() value: ${type} }`),
    'export class Form { @Valid() width?: number | `${number}px`; extended?: Extended; id?: `${string}-${string}-${string}-${string}!` }',
  ].join('\n'),
);

describe.each([true, false])('compile: %s', (compile) => {
  async function binding(type, { text = false, ...options } = {} as any) {
    const validator = await validatorWith(project.declaredTypes, { compile, ...options });
    const { validate } = toStandardSchema(type, { validator, text })['~standard'];
    const published = new Ajv2020({ strict: false }).compile(toJsonSchema(type, { validator }));
    return { bind: (input) => validate(input) as any, published };
  }

  it.each(cases.map((row, index) => [...row, index] as const))(
    '%s is enforced as its JSON Schema says',
    async (_, valid, invalid, index) => {
      const { bind, published } = await binding(project[`Holder${index}`]);
      const all = [...valid, ...invalid];
      expect(all.filter((value) => !bind({ value }).issues)).toEqual(valid);
      expect(all.filter((value) => published({ value }))).toEqual(valid);
    },
  );

  it('names the template in its message', async () => {
    const { bind } = await binding(project.Holder0);
    expect(bind({ value: 'team_7' }).issues).toEqual([
      { code: 'Type', path: ['value'], message: 'must match "user_${number}"' },
    ]);
  });

  it('does not backtrack over a long text', async () => {
    const { bind } = await binding(project.Form);
    expect(bind({ id: '-'.repeat(100_000) }).issues).toMatchObject([{ code: 'Type', path: ['id'] }]);
  });

  it('converts text by the pattern or the alternative that it matches', async () => {
    const { bind } = await binding(project.Form, { text: true });
    expect(bind({ width: '5' }).value).toEqual({ width: 5 });
    expect(bind({ width: '5px', extended: { name: 'a', 'n-a': '1', 's-a': '1' } }).value).toEqual({
      width: '5px',
      extended: { name: 'a', 'n-a': 1, 's-a': '1' },
    });
  });

  it('takes a key that matches no pattern for an unknown property', async () => {
    const input = { extended: { name: 'a', 'n-a': 1, other: 2 } };
    const under = (unknownProperties) => binding(project.Form, { unknownProperties });
    expect((await under('keep')).bind(input).value).toEqual(input);
    expect((await under('strip')).bind(input).value).toEqual({ extended: { name: 'a', 'n-a': 1 } });
    const { bind, published } = await under('reject');
    expect(bind(input).issues).toMatchObject([{ code: 'UnknownProperty', path: ['extended', 'other'] }]);
    expect([published(input), published({ extended: { name: 'a', 'n-a': 1 } })]).toEqual([false, true]);
  });
});
