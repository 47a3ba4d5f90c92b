import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  type ConstraintMapping,
  createValidator,
  defineConstraint,
  NotNull,
  Positive,
} from 'nestjs-method-validation/core';
import { loadMappings } from 'nestjs-method-validation/files';
import { parse } from 'yaml';
import { summary } from '../support/violations.js';
import { folderWith, refusalOf, savedForms } from './scratch.js';

class User {
  @NotNull() decorated?: string;

  rename(name: string, repeated: string) {
    return [name, repeated];
  }
}
class Address {}
class Card {}
class Create {}

const UserId = defineConstraint({ name: 'UserId', composedOf: [Positive()], reportAsSingleViolation: true });
const InCategory = defineConstraint<{ category: string }, 'category'>({
  name: 'InCategory',
  leading: 'category',
  isValid: (value: string, { params }) => value.startsWith(params.category),
});
const options = { types: [User, Address, Card, Create], constraints: [UserId, InCategory] };

const fixture = new URL('fixtures/mappings-v1.yaml', import.meta.url);
const yaml = readFileSync(fixture, 'utf8');
const fileWith = (content: string | Buffer, name = 'rules.yaml') => join(folderWith({ [name]: content }), name);
const load = (content: string | Buffer, name?: string) => loadMappings(fileWith(content, name), options);
const withProperty = (constraints: string) =>
  `version: 1\nclasses:\n  User:\n    properties:\n      name:\n        - ${constraints}`;

const good = {
  id: 1,
  name: 'Ann',
  login: 'a@example.de',
  password: '12345678',
  balance: 9007199254740993n,
  gender: 'gender.f',
  scores: { EUR: [0] },
  address: { city: 'Ulm' },
  payments: [{ kind: 'card', number: '4111111111111111' }],
  from: 1,
  to: 2,
};
const bad = {
  id: 0,
  name: 'x',
  login: 'ann@example.de',
  password: 'secret',
  balance: 9007199254740994n,
  gender: 'red',
  scores: { euro: [-1] },
  address: { city: ' ', zip: 1 },
  payments: [{ kind: 'card', number: '1' }],
  from: 2,
  to: 1,
};
const judge = (mappings: ConstraintMapping[], value: object, groups?: (typeof Create)[]) =>
  createValidator({ mappings }).validateSync(value, { type: User, groups });

describe('a version 1 file', () => {
  const mappings = loadMappings(fixture, options);

  it('constrains properties and the class', () => {
    expect(judge(mappings, good)).toEqual([]);
    expect(summary(judge(mappings, bad)).sort()).toEqual([
      'address.city: NotBlank',
      'address.zip: UnknownProperty',
      'balance: Max',
      'gender: InCategory',
      'id: UserId',
      'login: AnyOf',
      'name: Size',
      'password: Length',
      'payments[0].number: CreditCardNumber',
      'scores[euro]: Currency',
      'scores[euro][0]: Min',
      'to: Ordered',
    ]);
    expect(summary(judge(mappings, { name: 'root' }))).toEqual(['name: Not']);
    expect(summary(judge(mappings, { name: 5 }))).toEqual(['name: Type']);
  });

  it('keeps messages, payloads and sensitivity', () => {
    expect(judge(mappings, { name: 'x', password: 'secret' })).toMatchObject([
      { message: 'Größe: 2 bis 20', payload: { level: 2 } },
      { message: '*** is short' },
    ]);
  });

  it('has class groups, string groups and sequences', () => {
    expect(summary(judge(mappings, good, [Create]))).toEqual(['id: Null']);
    expect(summary(judge(mappings, { name: 'a1' }))).toEqual(['name: Pattern']);
    expect(summary(judge(mappings, { name: '1' }))).toEqual(['name: Size']);
  });

  it('constrains methods', async () => {
    const validator = createValidator({ mappings });
    expect(summary(await validator.validateParameters(new User(), 'rename', [' ', 'b']))).toEqual([
      'name: NotBlank',
      'repeated: FieldsMatch',
    ]);
    expect(summary(await validator.validateReturnValue(new User(), 'rename', { number: '1' }))).toEqual([
      '<return value>.number: CreditCardNumber',
    ]);
  });

  it.each(savedForms)('means the same saved as %s', (_, save) => {
    expect(judge(load(save(yaml)), bad)).toEqual(judge(mappings, bad));
  });

  it('means the same as JSON', () => {
    const json = JSON.stringify(parse(yaml, { stringKeys: true }), null, '\t').replace(
      '9007199254740992',
      '9007199254740993',
    );
    expect(judge(load(json, 'rules.json'), bad)).toEqual(judge(mappings, bad));
  });
});

it('reads a bare Null, which YAML takes for no value', () => {
  expect(summary(judge(load(withProperty('Null')), { decorated: '', name: 'a' }))).toEqual(['name: Null']);
});

it('takes names from the keys of an object, over those of built-ins', () => {
  const file = fileWith('version: 1\nclasses: { Person: { properties: { id: Email } } }');
  const mappings = loadMappings(file, { types: { Person: User }, constraints: { Email: UserId } });
  expect(summary(judge(mappings, { decorated: '', id: 0 }))).toEqual(['id: UserId']);
});

it.each([
  ['', ':1:1: expected an object, but found nothing'],
  ['classes: {}', ':1:1: it has no version. Add version: 1.'],
  ['version: 2\nnews: 1', ':1:1: this release reads only version 1'],
  ['version: 1', ':1:1: it has no classes'],
  ['version: 1\nclases: {}', ':2:1: "clases" is not known here. Use one of version, classes.'],
  ['version: 1\nclasses: {}\n---\nversion: 1', ':3:1: a second document starts here'],
  ['version: 1\nclasses:\n  User: {}\n  User: {}', ':4:3: Map keys must be unique'],
  ['version: 1\nclasses:\n  user: {}', ':3:3: the class "user" is not known. Write User.'],
  ['version: 1\nclasses:\n  constructor: {}', ':3:3: the class "constructor" is not known'],
  ['version: 1\nclasses:\n  User: { ignoreDecorators: no }', ':3:11: expected true or false, but found "no"'],
  ['version: 1\nclasses:\n  User: { methods: { renam: {} } }', ':3:22: User has no method "renam"'],
  [
    'version: 1\nclasses:\n  User: { methods: { rename: { parameters: [NotNull, Email] } } }',
    ':3:45: expected a list, but found "NotNull"',
  ],
  ['version: 1\nclasses:\n  User:\n    properties:\n      name:', ':5:7: expected a constraint, but found nothing'],
  ['version: 1\nclasses: *missing', ': Unresolved alias'],
  [
    withProperty('Nice'),
    ':6:11: the constraint "Nice" is not known. Check the spelling, or pass it in the constraints option.',
  ],
  [withProperty('createValidator'), ':6:11: the constraint "createValidator" is not known'],
  [
    withProperty('Size: { min: 1, mx: 2 }'),
    ':6:27: "mx" is not known here. Use one of min, max, message, groups, payload, status.',
  ],
  [withProperty('Size: { min: 3, max: 2 }'), ':6:11: Size: min is above max'],
  [withProperty('Size:\n          max: 2'), ':7:11: a list item names one constraint'],
  [withProperty('Size: 5'), ':6:11: expected an object, but found 5'],
  [withProperty('InCategory'), ':6:11: InCategory: its category is missing'],
  [withProperty('UserId: { when: always }'), ':6:21: when takes a function'],
  [withProperty('Assert: a > b'), ':6:11: Assert: its first argument must be a function'],
  [withProperty('Pattern: !!js/regexp a'), ':6:20: Unresolved tag'],
  [withProperty('Allow: true'), ':6:11: Allow takes no attributes'],
  [withProperty('Each'), ':6:11: Each needs constraints'],
  [withProperty('Each: []'), ':6:11: Each lists no constraint'],
  [withProperty('Not: [Email, Uuid]'), ':6:24: Not takes one constraint'],
  [withProperty('Valid: Adress'), ':6:11: the class "Adress" is not known'],
  [withProperty('ConvertGroup: { from: a }'), ':6:11: ConvertGroup needs to'],
  [withProperty('&loop { Each: [*loop] }'), ': it is nested too deeply'],
])('refuses with the place: %#', (content, message) => {
  const refusal = refusalOf(() => load(content));
  expect(refusal).toMatch(/^rules\.yaml:/);
  expect(refusal).toContain(message);
});

it('refuses options that cannot name things', () => {
  const file = fileWith(withProperty('Odd'));
  const twin = Object.defineProperty(class {}, 'name', { value: 'User' });
  expect(refusalOf(() => loadMappings(file, { types: [User, twin] }))).toContain('two entries are named User');
  expect(refusalOf(() => loadMappings(file, { types: [undefined as never] }))).toContain(
    'entry 0 is not a class or a factory',
  );
  expect(refusalOf(() => loadMappings(file, { types: [User], constraints: { Odd: (() => 1) as never } }))).toContain(
    'Odd gives no constraint',
  );
});

it('loads a damaged file or names it, and never fails otherwise', () => {
  const patch = fc.constantFrom('', '[', '{}', '[]', ': ', '- ', '\n', '~', '5', 'true', '*a', '&a ', '__proto__', '"');
  const property = fc.property(fc.nat(yaml.length), fc.nat(12), patch, (at, length, inserted) => {
    const refusal = refusalOf(() => load(yaml.slice(0, at) + inserted + yaml.slice(at + length)));
    expect(refusal ?? 'rules.yaml:').toMatch(/^rules\.yaml:/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('loads any attributes of any built-in or names the file', () => {
  const name = fc.constantFrom(
    'Min',
    'Size',
    'Pattern',
    'OneOf',
    'DecimalMax',
    'Url',
    'Json',
    'Ordered',
    'Conforms',
    'Each',
    'AnyOf',
    'Valid',
    'IsString',
  );
  const key = fc.constantFrom(
    'value',
    'min',
    'regexp',
    'flags',
    'values',
    'protocols',
    'fields',
    'constraints',
    'type',
    'groups',
    'message',
  );
  const property = fc.property(
    name,
    fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.dictionary(key, fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 })),
    (constraint, argument) => {
      const content = JSON.stringify({
        version: 1,
        classes: { User: { properties: { name: { [constraint]: argument } } } },
      });
      expect(refusalOf(() => load(content, 'rules.json')) ?? 'rules.json:1:').toMatch(/^rules\.json:1:/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});
