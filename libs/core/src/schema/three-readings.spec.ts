import { expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import * as v from 'nestjs-method-validation/core';

const { AnyOf, Each, Valid } = v;

/** A valid value as a client may send it: `exact` has named keys alone, `padded` also keys that no rule there names. */
interface Sample {
  readonly exact: unknown;
  readonly padded: unknown;
}
interface Situation {
  readonly group: 'a' | 'b';
  /** The owner's property that conditions read. */
  readonly mode: number;
  /** Beneath `AnyOf`, where another alternative may name the same key. */
  readonly isAmbiguous?: boolean;
  readonly pick: (count: number) => number;
}
interface Declared {
  readonly type: any;
  readonly keys: readonly string[];
  readonly sample: (situation: Situation) => Sample;
}
type Member = [emitted: unknown, constraints: v.Constraint[], sample: (situation: Situation) => Sample];

const scalar = (value: unknown) => (): Sample => ({ exact: value, padded: value });
const listOf = ({ exact, padded }: Sample): Sample => ({ exact: [exact], padded: [padded] });
const adding = ({ exact, padded }: Sample, named: object, unnamed: object = {}): Sample => ({
  exact: { ...(exact as object), ...named },
  padded: { ...(padded as object), ...named, ...unnamed },
});
/** A sample of `own`, padded with the keys that only `other` names. */
const insteadOf = (own: Declared, other: Declared, situation: Situation): Sample =>
  adding(
    own.sample(situation),
    {},
    Object.fromEntries(
      other.keys.filter((key) => !situation.isAmbiguous && !own.keys.includes(key)).map((key) => [key, 'stray']),
    ),
  );
const inMode = (mode: number) => ({ when: (owner) => owner.mode === mode });

const scalars: (() => Member)[] = [
  () => [String, [v.NotBlank()], scalar('2030-01-01')],
  () => [Number, [v.IsInteger(), v.Min(5, { groups: ['b'] })], scalar(7)],
  () => [Object, [AnyOf([v.IsBoolean(), v.Email()])], scalar(true)],
  () => [Object, [v.NotNull(inMode(0)), v.Max(3)], scalar(0)],
  () => [Set, [Each(v.IsString())], scalar(undefined)],
];
const cascades: ((one: Declared, two: Declared) => Member)[] = [
  (one) => [one.type, [Valid()], one.sample],
  (one) => [Array, [Valid(() => one.type, { partial: true })], (at) => listOf(one.sample(at))],
  (one) => [Object, [Valid(() => one.type), v.Rules<any>({ z: v.Min(1) })], (at) => adding(one.sample(at), { z: 1 })],
  (one, two) => [
    Object,
    [Valid(() => one.type, inMode(0)), Valid(() => two.type, inMode(1))],
    (at) => (at.mode === 0 ? insteadOf(one, two, at) : insteadOf(two, one, at)),
  ],
  (one, two) => [
    Array,
    [
      Each(
        Valid(() => one.type),
        inMode(0),
      ),
      Each(
        Valid(() => two.type),
        inMode(1),
      ),
    ],
    (at) => listOf((at.mode === 0 ? one : two).sample(at)),
  ],
  (one, two) => [
    Object,
    [Valid(() => one.type, { groups: ['a'] }), Valid(() => two.type, { groups: ['b'] })],
    (at) => (at.group === 'a' ? insteadOf(one, two, at) : insteadOf(two, one, at)),
  ],
  (one, two) => [
    Object,
    [AnyOf([Valid(() => one.type), v.IsString(), Valid(() => two.type)])],
    (at) => [one.sample, two.sample, scalar('text')][at.pick(3)]({ ...at, isAmbiguous: true }),
  ],
  (one, two) => [
    Object,
    [Valid({ discriminator: { property: 'tag', types: { one: one.type, 2: two.type } } })],
    (at) => (at.pick(2) ? adding(insteadOf(one, two, at), { tag: 'one' }) : adding(two.sample(at), { tag: 2 })),
  ],
];
const derivations = [
  (type) => type,
  (type) => class extends type {},
  (type) => v.PartialOf(type),
  (type, keys) => v.PickOf(type, keys),
  (type) => v.Mixin(type, class {}),
];

const classSpecs = fc.array(
  fc.record({
    derivation: fc.nat(derivations.length - 1),
    properties: fc.dictionary(fc.constantFrom(...'pqrs'), fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minKeys: 1 }),
  }),
  { minLength: 3, maxLength: 4 },
);

/** Each class may cascade into those before it. */
function declare(specs): Declared {
  const declared: Declared[] = [];
  for (const { derivation, properties } of specs) {
    class Dto {
      @v.IsInteger() mode: number = 1;
    }
    const makers = declared.length > 0 ? [...scalars, ...cascades, ...cascades] : scalars;
    const samplers = Object.entries<number[]>(properties).map(([key, [member, ...others]]) => {
      const [one, two] = others.map((index) => declared[index % declared.length]);
      const [emitted, constraints, sample] = makers[member % makers.length](one, two);
      Reflect.defineMetadata('design:type', emitted, Dto.prototype, key);
      for (const constraint of constraints) constraint(Dto.prototype, key);
      return [key, sample] as const;
    });
    const keys = ['mode', ...Object.keys(properties)];
    const sample = (outer: Situation): Sample => {
      const mode = outer.pick(2);
      const parts = samplers.map(([key, sampler]) => [key, sampler({ ...outer, mode })] as const);
      const side = (name: keyof Sample) => Object.fromEntries(parts.map(([key, part]) => [key, part[name]]));
      return { exact: { mode, ...side('exact') }, padded: { mode, ...side('padded'), unknown: 1 } };
    };
    declared.push({ type: derivations[derivation](Dto, keys), keys, sample });
  }
  return declared.at(-1)!;
}

const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

it('binding, validation and JSON Schema read random declarations alike', () => {
  const ajv = new Ajv2020({ strictTypes: false, validateFormats: false, code: { optimize: false } });
  const property = fc.property(
    classSpecs,
    fc.constantFrom<'a' | 'b'>('a', 'b'),
    fc.constantFrom<v.UnknownProperties>('strip', 'strip', 'keep', 'reject'),
    fc.infiniteStream(fc.nat()),
    (specs, group, unknownProperties, choices) => {
      const { type, sample } = declare(specs);
      const { exact, padded } = asJson(sample({ group, mode: 0, pick: (count) => choices.next().value % count }));
      const validator = v.createValidator({ unknownProperties });
      const groups = [v.Default, group];
      const { validate } = v.toStandardSchema(type, { validator, groups })['~standard'];
      const schema = v.toJsonSchema(type, { validator, groups });
      const bySchema = ajv.compile(schema);
      ajv.removeSchema(schema);

      expect(validator.validateSync(exact, { type, groups })).toEqual([]);
      expect(bySchema(exact)).toBe(true);
      expect(asJson(validate(exact))).toEqual({ value: exact });
      expect(bySchema(padded)).toBe(unknownProperties !== 'reject');
      if (unknownProperties === 'reject') expect(validate(padded)).toHaveProperty('issues');
      else expect(asJson(validate(padded))).toEqual({ value: unknownProperties === 'strip' ? exact : padded });
    },
  );
  fc.assert(property, { seed: 10, numRuns: 150, endOnFailure: true });
});
