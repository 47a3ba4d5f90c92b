import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { toJsonSafe } from './json-safe.js';

it('gives each kind of attribute a JSON form', () => {
  const params = {
    big: 10n,
    max: Infinity,
    regexp: /a+/u,
    day: new Date(0),
    set: new Set([1, Symbol()]),
    by() {},
    no: null,
  };
  expect(toJsonSafe(params)).toStrictEqual({
    big: '10',
    max: 'Infinity',
    regexp: 'a+',
    day: '1970-01-01T00:00:00.000Z',
    set: [1, null],
    no: null,
  });
});

it('ends a cycle', () => {
  const loop: any = {};
  loop.self = loop;
  expect(toJsonSafe(loop)).toEqual({ self: { self: { self: {} } } });
});

it('makes anything serialisable', () => {
  const all = { withBigInt: true, withDate: true, withMap: true, withSet: true, withNullPrototype: true };
  const property = fc.property(fc.anything(all), (value) => typeof JSON.stringify(toJsonSafe({ value })) === 'string');
  fc.assert(property, { seed: 1 });
});
