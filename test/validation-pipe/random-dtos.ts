import 'reflect-metadata';
import { BadRequestException } from '@nestjs/common';
import { IntersectionType, OmitType, PartialType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import type { Random } from './random.js';

/** The calls of users' transforms and validators, which must run as often as under the pipe. */
export const userCalls: string[] = [];

export interface Dto {
  readonly type: any;
  /** Input that is valid more often than not. */
  sample(): Record<string, unknown>;
}

interface Kind {
  readonly emitted: unknown;
  readonly checks: readonly ((options: cv.ValidationOptions) => PropertyDecorator)[];
  readonly conversions: readonly PropertyDecorator[];
  readonly values: readonly unknown[];
  readonly each?: boolean;
}

const transform = (name: string, change: (value: any, owner: any) => unknown, options = {}) =>
  Transform(({ value, key, obj, type }) => (userCalls.push(`${name} ${key} ${type}`), change(value, obj)), options);
const ifString = (change: (text: string) => unknown) => (value: unknown) =>
  typeof value === 'string' ? change(value) : value;

@cv.ValidatorConstraint({ name: 'isFree', async: true })
class IsFree {
  validate = async (value: unknown) => (userCalls.push('isFree'), value !== 'taken');
  defaultMessage = () => '$value is taken in $target';
}

const isEven = (options: cv.ValidationOptions) =>
  cv.ValidateBy({ name: 'isEven', validator: { validate: (n) => (userCalls.push('isEven'), n % 2 === 0) } }, options);

function parseOrRefuse(text: string) {
  if (!text.startsWith('{')) throw new BadRequestException('not JSON');
  return JSON.parse(text);
}

const text: Kind = {
  emitted: String,
  checks: [
    cv.IsString,
    cv.IsNotEmpty,
    (options) => cv.Length(1, 8, options),
    (options) => cv.MaxLength(7, { ...options, message: '$value exceeds $constraint1' }),
    (options) => cv.Matches(/a/i, options),
    (options) => cv.Validate(IsFree, options),
  ],
  conversions: [
    transform(
      'trim',
      ifString((value) => value.trim()),
    ),
    transform(
      'lower',
      ifString((value) => value.toLowerCase()),
    ),
    transform('fallback', (value, owner) => value || owner.a),
    transform('blank', (value) => (value === '' ? undefined : value)),
    transform('output', (value) => `${typeof value}!`, { toPlainOnly: true }),
    transform('grouped', () => 'admin', { groups: ['admin'] }),
    Type(() => String),
  ],
  values: ['a', ' Ada ', 'bar', 'ab', 'taken', ''],
};
const number: Kind = {
  emitted: Number,
  checks: [cv.IsInt, cv.IsPositive, (options) => cv.Min(1, options), (options) => cv.Max(9, options), isEven],
  conversions: [Type(() => Number), Type(() => Number), Type(), transform('number', ifString(Number))],
  values: [2, 4, 8, 2, '2', 3],
};
const kinds: Kind[] = [
  text,
  number,
  { ...text, checks: [(options) => cv.IsEmail({}, options)], values: ['a@b.co', 'a@b.co', ' A@b.co'] },
  { ...text, emitted: Object, checks: [(options) => cv.IsEnum({ A: 'a', B: 'b' }, options)], values: ['a', 'b'] },
  {
    emitted: Boolean,
    checks: [cv.IsBoolean],
    conversions: [Type(() => Boolean), transform('boolean', (value) => value === 'true' || value === true)],
    values: [true, false, 'false'],
  },
  {
    emitted: Date,
    checks: [cv.IsDate, (options) => cv.MinDate(new Date(0), { ...options, message: 'too early' })],
    conversions: [Type(() => Date)],
    values: ['2026-01-02', 86_400_000],
  },
  { ...number, emitted: Array, each: true, values: [[], [2, 4], ['2'], 2] },
  { ...number, emitted: Set, each: true, values: [[2, 2], [4]] },
  {
    emitted: Array,
    checks: [cv.IsArray, cv.ArrayNotEmpty, (options) => cv.IsString({ ...options, each: true })],
    conversions: [
      transform(
        'split',
        ifString((value) => value.split(',')),
      ),
    ],
    values: [['a'], ['a', 'b'], 'a,b'],
  },
  {
    emitted: Object,
    checks: [cv.IsObject, cv.Allow],
    conversions: [transform('json', ifString(parseOrRefuse))],
    values: [{ x: { y: [1] }, toString: 1 }, {}, '{"x":1}'],
  },
];

export const strayValues = [
  null,
  null,
  '',
  'x',
  '$property $&',
  '0x10',
  0,
  -1.5,
  true,
  [],
  [null],
  [[]],
  ['a', 1],
  {},
  [{}],
];
const strayKeys = [
  'extra',
  'extra',
  '_hidden',
  'a',
  'describe',
  'total',
  'constructor',
  'prototype',
  '__proto__',
  'valueOf',
];

const decoratorOptions: cv.ValidationOptions[] = [
  { always: true },
  { groups: ['a'] },
  { groups: ['b'], always: false },
  { context: { code: 7 } },
  { message: ({ property, targetName }) => `${targetName}/${property}` },
  { validateIf: (owner) => owner.a !== 'a' } as cv.ValidationOptions,
];

/** Builds a class as TypeScript would, with up to `depth` levels of other classes beneath it. */
export function randomDto(random: Random, depth = 2): Dto {
  const parent = random.chance(0.15) ? randomDto(random, depth - 1) : undefined;
  const defaults: Record<string, unknown> = {};
  const type = class Dto extends (parent?.type ?? class {}) {
    constructor() {
      super();
      Object.assign(this, defaults);
    }
    describe() {}
    get total() {
      return 1;
    }
  };
  if (random.chance(0.03)) Exclude()(type);

  const options = () => (random.chance(0.2) ? random.pick(decoratorOptions) : {});
  const fields = random.several(random.chance(0.05) ? 0 : 1, 4, (index) => {
    const key = 'abcd'[index];
    const { emitted, decorators, sample } = (depth > 0 && random.chance(0.3) ? nested : scalar)(random, options, depth);
    const isRenamed = random.chance(0.06);
    const extras = [
      random.chance(0.35) && cv.IsOptional(options()),
      random.chance(0.1) && cv.IsDefined(options()),
      random.chance(0.08) && cv.ValidateIf((owner) => owner.a !== 'bar', options()),
      isRenamed
        ? Expose({ name: `${key}_key` })
        : random.chance(0.15) && Expose(random.some({ groups: ['admin'], since: 2 }, 0.2)),
      random.chance(0.03) && Exclude(random.some({ toPlainOnly: true }, 0.5)),
    ];
    Reflect.defineMetadata('design:type', emitted, type.prototype, key);
    for (const decorator of [...decorators, ...extras]) if (decorator) decorator(type.prototype, key);
    if (random.chance(0.2)) defaults[key] = random.pick([undefined, undefined, 2, 'a']);
    return { key: isRenamed ? `${key}_key` : key, sample };
  });

  const sample = () => {
    const entries = fields
      .filter(() => random.chance(0.92))
      .map(({ key, sample }) => [key, random.chance(0.08) ? random.pick(strayValues) : sample()]);
    if (random.chance(0.2)) entries.push([random.pick(strayKeys), random.pick(strayValues)]);
    return { ...parent?.sample(), ...Object.fromEntries(entries) };
  };
  return random.chance(0.2) ? mapped(random, { type, sample }) : { type, sample };
}

function scalar(random: Random, options: () => cv.ValidationOptions) {
  const { emitted, checks, conversions, values, each } = random.pick(kinds);
  const decorators = [
    ...random.several(random.chance(0.1) ? 0 : 1, 3, () => random.pick(checks)({ ...options(), each })),
    ...random.several(0, 2, () => random.pick(conversions)),
  ];
  return { emitted, decorators, sample: () => random.pick(values) };
}

function nested(random: Random, options: () => cv.ValidationOptions, depth: number) {
  const inner = randomDto(random, depth - 1);
  const variant = random.chance(0.15) ? randomDto(random, 0) : undefined;
  const discriminator = variant && { property: 'kind', subTypes: [{ name: 'variant', value: variant.type }] };
  const one = () => (variant && random.chance(0.7) ? { kind: 'variant', ...variant.sample() } : inner.sample());
  const [emitted, sample] = random.pick<[unknown, () => unknown]>([
    [inner.type, one],
    [inner.type, one],
    [Object, one],
    [Array, () => random.several(0, 2, one)],
    [Array, () => random.several(1, 2, one)],
    [Map, () => ({ first: one() })],
  ]);
  const decorators = [
    random.chance(0.85) && cv.ValidateNested({ ...options(), each: emitted === Array }),
    random.chance(0.85) && Type(() => inner.type, { discriminator, keepDiscriminatorProperty: random.chance(0.5) }),
    random.chance(0.2) && (emitted === Array ? cv.IsArray(options()) : cv.IsObject(options())),
    random.chance(0.1) && transform('seen', (value) => (userCalls.push(String(value?.constructor?.name)), value)),
  ];
  return { emitted, decorators, sample };
}

function mapped(random: Random, dto: Dto): Dto {
  if (random.chance(0.6)) return { ...dto, type: class Patch extends PartialType(dto.type) {} };
  if (random.chance(0.5)) return { ...dto, type: OmitType<any, 'a'>(dto.type, ['a']) };
  const other = randomDto(random, 0);
  return { type: IntersectionType(dto.type, other.type), sample: () => ({ ...other.sample(), ...dto.sample() }) };
}
