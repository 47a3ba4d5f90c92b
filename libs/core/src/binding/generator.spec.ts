import { inspect } from 'node:util';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  Allow,
  AnyOf,
  Convert,
  Each,
  EmptyAs,
  From,
  IsDate,
  IsInteger,
  Keys,
  Min,
  NotNull,
  ParseJson,
  PartialOf,
  Rules,
  Split,
  Trim,
  Valid,
} from '../index.js';
import { EngineValidator } from '../validator/engine-validator.js';
import { generateBinder } from './generator.js';
import { bindInterpreted } from './interpreter.js';
import { planBinding } from './planning/planner.js';

const awkwardKeys = ['__proto__', 'constructor', 'toString', 'prototype', '0', `'"\\\n\u2028`, '${x}', '*/ }'];
const keys = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...'abcde', 'run', 'total') },
  fc.constantFrom(...awkwardKeys),
);

/** Bases that reach each way of making an object. */
const bases = [
  () => class {},
  () =>
    class {
      a;
      b = 1;
      c;
      d = [];
      run() {}
    },
  () =>
    class {
      #secret = 1;
      a = 'x';
      b;
      run = () => this.#secret;
      get total() {
        return this.#secret;
      }
    },
  () =>
    class {
      b;
      stored;
      set a(value) {
        this.stored = [value];
      }
    },
];

/** Each gives an emitted type and constraints. `other` is one of the classes being declared. */
const members = [
  ...[String, Number, Boolean, BigInt, Date, Array, Object].map((type) => () => [type, NotNull()]),
  () => [Object, Min(1)],
  () => [Number, Allow()],
  () => [Number, EmptyAs(undefined), Trim()],
  () => [String, From('b'), Convert((text: string) => text.trim())],
  () => [Set, Split(' '), Each(EmptyAs(null), IsInteger())],
  (other, options) => [Object, ParseJson(), Valid(other, options)],
  (other, options) => [Object, AnyOf([Valid(other, options), Each(IsDate())])],
  (other) => [Object, Valid(other, { when: (owner) => owner.b === 1 }), Valid(other, { partial: true })],
  () => [Array, Each(IsInteger())],
  () => [Set, Each(IsDate())],
  () => [Object, Each(Each(IsInteger()))],
  () => [Map, Keys(IsInteger()), Each(IsDate())],
  () => [Object, Rules<any>({ a: IsInteger(), 'b[].c': IsDate() })],
  ...[Object, Array, Set, Map].map((type) => (other, options) => [type, Valid(other, options)]),
  (other, options) => [Object, Each(Valid(other, options))],
  (other) => [Object, Valid({ discriminator: { property: 'e', types: { 1: other(), 'a"\n': other() } } })],
];

const unknownProperties = fc.constantFrom(undefined, 'keep', 'strip', 'reject');
const partial = fc.constantFrom<boolean | 'deep'>(false, false, true, 'deep');
const declarations = fc.array(
  fc.record({
    base: fc.nat(bases.length - 1),
    isPartialOf: fc.boolean(),
    properties: fc.array(
      fc.record({
        key: keys,
        member: fc.nat(members.length - 1),
        other: fc.nat(),
        options: fc.record({ partial, unknownProperties }),
      }),
      { minLength: 2, maxLength: 6 },
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

function declare(specs) {
  const types = specs.map(({ base }) => bases[base]());
  specs.forEach(({ properties }, index) => {
    for (const { key, member, other, options } of properties) {
      const [emitted, ...constraints] = members[member](() => types[other % types.length], options) as any[];
      Reflect.defineMetadata('design:type', emitted, types[index].prototype, key);
      for (const constraint of constraints) constraint(types[index].prototype, key);
    }
  });
  return specs[0].isPartialOf ? PartialOf(types[0]) : types[0];
}

const scalars = fc.constantFrom(
  ...[undefined, null, '', '1', ' 2 ', 'off', 'abc', 'a"\n', '2025-03-01', '{"a":"1"}', 1, 1.5, true, new Date(0)],
  { low: 1, high: 1, unsigned: false },
);
const objectsOf = (values) =>
  fc.array(fc.tuple(keys, values), { maxLength: 7 }).map((entries) => Object.fromEntries(entries));
const valuesOf = (depth) => {
  if (depth === 0) return scalars;
  const inner = valuesOf(depth - 1);
  return fc.oneof(scalars, objectsOf(inner), fc.array(inner, { maxLength: 2 }));
};

/** Shows key order and undefined keys, which `toEqual` overlooks. */
const picture = (value) => inspect(value, { depth: null });

function prototypesIn(value, found: unknown[] = []) {
  if (typeof value !== 'object' || value === null) return found;
  found.push(Object.getPrototypeOf(value));
  for (const inner of value instanceof Map || value instanceof Set ? value.values() : Object.values(value)) {
    prototypesIn(inner, found);
  }
  return found;
}

describe('generated binding', () => {
  class Link {
    @Valid(() => Link) far?: Link;
    @Valid(() => Link) next?: Link;
  }
  const bindLinks = (input: object, levels: number) => {
    const { engine } = new EngineValidator();
    return generateBinder(planBinding(engine, engine.catalog.rootElement(Link), 'json').slot.value!)(
      input,
      levels,
    ) as Link;
  };

  it('keeps a cycle, and needs no deep stack, with or without a limit', () => {
    const ring: Link = { next: {} };
    ring.next!.next = ring;
    const bound = bindLinks(ring, 257);
    expect(bound.next!.next).toBe(bound);

    const chain = Array.from({ length: 30_000 }).reduce<object>((next) => ({ next }), {});
    let last = bindLinks(chain, Infinity);
    while (last.next) last = last.next;
    expect(last).toBeInstanceOf(Link);
  });

  it('binds a shared object as deep as its shortest path allows', () => {
    const shared = { next: {} };
    expect(bindLinks({ far: { next: shared }, next: shared }, 3).next!.next).toBeInstanceOf(Link);
  });

  it('equals the interpreter, and neither changes its input or a prototype', () => {
    const settings = fc.record({
      format: fc.constantFrom('text', 'json', 'graphql', 'grpc'),
      levels: fc.constantFrom(1, 2, 9, 9),
      partial,
      unknownProperties,
    });
    const inherited = Reflect.ownKeys(Object.prototype);
    fc.assert(
      fc.property(
        declarations,
        settings,
        fc.array(objectsOf(valuesOf(3)), { minLength: 5 }),
        (specs, given, inputs) => {
          const type = declare(specs);
          const members = Object.getOwnPropertyDescriptors(type.prototype);
          const { engine } = new EngineValidator({ unknownProperties: given.unknownProperties });
          const plan = planBinding(engine, engine.catalog.rootElement(type, given.partial), given.format).slot.value!;
          const generated = generateBinder(plan);
          for (const input of inputs) {
            const before = picture(input);
            const [actual, expected] = [generated(input, given.levels), bindInterpreted(plan, input, given.levels)];
            expect(picture(actual)).toBe(picture(expected));
            const prototypes = prototypesIn(expected);
            expect(prototypesIn(actual).every((prototype, index) => prototype === prototypes[index])).toBe(true);
            expect(Object.getPrototypeOf(actual)).toBe(type.prototype);
            expect(Object.keys(actual!).filter((key) => key in Object.prototype)).toEqual([]);
            expect(picture(input)).toBe(before);
          }
          expect(Object.getOwnPropertyDescriptors(type.prototype)).toEqual(members);
        },
      ),
      { seed: 8, numRuns: 400 },
    );
    expect(Reflect.ownKeys(Object.prototype)).toEqual(inherited);
  });
});
