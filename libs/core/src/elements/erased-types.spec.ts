import { describe, expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation/core';

/** The codes that a value gets, as a property and as an argument for which the compiler recorded `emitted`. */
function codesOf(emitted: unknown, constraints: v.Constraint[], value: unknown) {
  class Holder {
    take(_value: unknown) {}
  }
  Reflect.defineMetadata('design:type', emitted, Holder.prototype, 'value');
  Reflect.defineMetadata('design:paramtypes', [emitted], Holder.prototype, 'take');
  for (const constraint of constraints) {
    constraint(Holder.prototype, 'value');
    constraint(Holder.prototype, 'take', 0);
  }
  const validator = v.createValidator();
  const runs = [
    validator.validate({ value }, { type: Holder }),
    validator.validateParameters(new Holder(), 'take', [value]),
  ];
  return Promise.all(runs.map(async (run) => (await run).map(({ code }) => code).join()));
}

describe.each([
  ['Size', v.Size({ min: 1 })],
  ['NotEmpty', v.NotEmpty()],
])('%s and a plain object', (code, sized) => {
  const operator = { $ne: null };

  it.each<[string, unknown, v.Constraint[], unknown]>([
    ['an erased type', Object, [sized], { a: 1 }],
    ['an unrecorded type', undefined, [sized], { a: 1 }],
    ['a member with Each', Array, [v.Each(sized, v.Each(v.Min(1)))], [{ a: 1 }]],
    ['IsObject, whatever the keys', undefined, [sized, v.IsObject()], operator],
    ['Keys, whatever they are', Object, [sized, v.Keys(v.NotBlank())], operator],
    ['a member with IsObject', Array, [v.Each(v.IsObject(), sized)], [operator]],
  ])('counts the keys under %s', async (_, emitted, constraints, value) =>
    expect(await codesOf(emitted, constraints, value)).toEqual(['', '']),
  );

  it.each<[string, unknown, v.Constraint[], unknown]>([
    ['a query operator on an erased type', Object, [sized], operator],
    ['a query operator beside Each', Object, [sized, v.Each(v.NotBlank())], { $ne: 'a' }],
    ['a member', Array, [v.Each(sized)], [{ not: null }]],
    ['a query operator on an unrecorded type', undefined, [sized], operator],
    ['a Buffer', Buffer, [sized], { not: null }],
  ])('refuses one as %s', async (_, emitted, constraints, value) =>
    expect(await codesOf(emitted, constraints, value)).toEqual([code, code]),
  );

  it('lets no query operator slip through Not', async () =>
    expect(await codesOf(Object, [v.Not(sized)], operator)).toEqual(['Not', 'Not']));
});

describe('a type for which swc recorded a constant of strings', () => {
  class Theme {
    @v.NotBlank() name: string;
  }
  const constant = { name: 'dark' };

  it('is an enum', async () => expect(await codesOf(constant, [v.NotNull()], {})).toEqual(['Type', 'Type']));

  it.each<[string, v.Constraint, string]>([
    ['Valid', v.Valid(() => Theme), 'NotBlank'],
    ['Valid in AnyOf', v.AnyOf([v.Valid(() => Theme), v.Null()]), 'AnyOf'],
    ['Rules', v.Rules({ name: v.NotBlank() }), 'NotBlank'],
    ['Each', v.Each(v.NotBlank()), 'NotBlank'],
  ])('is none under %s', async (_, constraint, code) => {
    expect(await codesOf(constant, [constraint], { name: 'a' })).toEqual(['', '']);
    expect(await codesOf(constant, [constraint], { name: '' })).toEqual([code, code]);
  });
});
