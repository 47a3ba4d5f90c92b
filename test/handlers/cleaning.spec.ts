import { describe, expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation/core';
import { Unconvertible } from '../../libs/core/src/shared/unconvertible.js';
import { bound, Line, refused, run, text } from './bind.js';

const { Convert, Each, EmptyAs, From, IsInteger, LowerCase, ParseJson, Split, Trim, UpperCase, Valid } = v;
const [strip, reject] = [{ unknownProperties: 'strip' }, { unknownProperties: 'reject' }] as const;

describe('cleaning', () => {
  class Profile {
    @Trim() @LowerCase() @v.Email() email?: string;
    @UpperCase() @Convert((code: string) => `${code}x`) code?: string;
    @Trim() @EmptyAs(null) age?: number;
    @Trim() @EmptyAs(undefined) role: string = 'user';
    @Trim() size: number = 20;
    @Each(Trim(), v.NotBlank()) tags?: string[];
  }

  it('runs top to bottom, before conversion and constraints, and leaves its input alone', () => {
    const input = Object.freeze({
      email: ' Ada@Example.com\u00a0',
      code: 'a',
      age: ' 7',
      tags: Object.freeze([' a ']),
    });
    expect({ ...bound(Profile, input, text) }).toEqual({
      ...{ email: 'ada@example.com', code: 'Ax', age: 7 },
      ...{ role: 'user', size: 20, tags: ['a'] },
    });
    expect(refused(Profile, { email: 5, tags: [' '] })).toEqual(['email Type', 'tags.0 NotBlank']);
  });

  it('decides what is empty', () =>
    expect({ ...bound(Profile, { age: ' ', role: ' ', size: ' ' }, text) }).toEqual({
      age: null,
      role: 'user',
      size: 20,
    }));

  it('comes with a composition, a mapping and path rules, and runs once where a subclass repeats it', () => {
    const Login = v.defineConstraint({ name: 'Login', composedOf: [Trim(), v.Email()], reportAsSingleViolation: true });
    class Base {
      @ParseJson() @v.IsString() quoted: string;
    }
    class Form extends Base {
      @ParseJson() override quoted: string = '';
      @Login() login: string;
      @v.Rules<any>({ city: Trim() }) address: object;
      nick: string;
    }
    const mappings = [v.mapConstraints(Form, { properties: { nick: [From('nick_name'), UpperCase()] } })];
    const input = { quoted: '"1"', login: ' a@example.com', address: { city: ' Rome ' }, nick_name: 'al' };
    expect({ ...bound(Form, input, { mappings }) }).toEqual({
      ...{ quoted: '1', login: 'a@example.com' },
      ...{ address: { city: 'Rome' }, nick: 'AL' },
    });
  });

  it('changes nothing that is only validated', () => {
    const profile = Object.assign(new Profile(), { email: ' a@example.com' });
    expect(v.createValidator().validateSync(profile)).toMatchObject([
      { code: 'Email', invalidValue: ' a@example.com' },
    ]);
  });

  it('runs beneath AnyOf where the alternatives agree', () => {
    class Person {
      @Trim() @v.NotBlank() name: string;
    }
    class Firm {
      @Trim() @v.NotBlank() name: string;
      @From('vat_id') @v.NotNull() vatId: string;
    }
    class Invoice {
      @v.AnyOf([Valid(() => Firm), Valid(() => Person)]) to: object;
    }
    expect(bound(Invoice, { to: { name: ' A ', vat_id: '1', x: 1 } }, strip).to).toEqual({ name: 'A', vatId: '1' });
  });

  it.each([
    ['inside @AnyOf', v.AnyOf([[Trim(), v.Email()], v.Uuid()])],
    ['inside @Keys', v.Keys(Trim())],
    ['on the members', Each(From('a'))],
    ['not every object has', From('constructor')],
    ['not empty', Split('')],
    ['cannot wait', Convert(async () => 1)],
    ['cannot wait', Convert(() => Promise.reject(new Error()))],
    ['no options', (Trim as any)({ groups: ['a'] })],
    ['null or undefined', EmptyAs('' as never)],
  ])('is refused where it could not work: %s', (problem, constraint) => {
    class Form {
      @constraint value: unknown;
    }
    expect(() => run(Form, { value: 'a' })).toThrow(problem);
  });
});

it('a getter cannot be cleaned', () => {
  class Form {
    @Trim() get name() {
      return ' a';
    }
  }
  expect(() => run(Form, {})).toThrow('takes no input');
});

describe('Split', () => {
  class Search {
    @Split() @Each(IsInteger()) ids?: number[];
    @Split('|') @Each(Trim()) tags?: Set<string>;
  }

  it.each([text, {}])('makes a list of text in %j', (options) => {
    expect(bound(Search, { ids: ['1,2', '3', 4] }, options).ids).toEqual([1, 2, 3, 4]);
    expect({ ...bound(Search, { ids: '', tags: 'a, b| c' }, options) }).toEqual({
      ids: [],
      tags: new Set(['a, b', 'c']),
    });
    expect(refused(Search, { ids: '1,,x' }, options)).toEqual(['ids.1 Type', 'ids.2 Type']);
  });

  it('leaves other JSON for the type check', () => expect(refused(Search, { ids: 5 })).toEqual(['ids Type']));
});

describe('ParseJson', () => {
  class Search {
    @ParseJson() @Valid() line?: Line;
    @ParseJson() extra?: unknown;
  }

  it('binds what it parsed as JSON, and any other value as it came', () => {
    expect(bound(Search, { line: '{"qty":2,"x":1}' }, { ...text, ...strip }).line).toStrictEqual(
      bound(Line, { qty: 2 }),
    );
    expect(refused(Search, { line: '{"qty":"2"}' }, text)).toEqual(['line.qty Type']);
    expect(bound(Search, { line: { qty: '2' } }, text).line.qty).toBe(2);
    expect({ ...bound(Search, { line: '', extra: 'null' }, text) }).toEqual({ extra: null });
  });

  it('refuses bad JSON in every group', () =>
    expect(run(Search, { extra: '{' }, { groups: ['other'] }).issues).toEqual([
      { code: 'Type', message: 'must be valid JSON', path: ['extra'] },
    ]));
});

describe('Convert', () => {
  const fails = Convert(() => {
    throw new Error('secret');
  });
  class Form {
    stored?: string;
    @fails @Trim() @v.Size({ min: 9 }) name?: string;
    @Each(fails) list?: string[];
    @fails
    get note() {
      return this.stored;
    }
    set note(value) {
      this.stored = value;
    }
  }

  it('is not called for null or undefined', () => expect({ ...bound(Form, { name: null }) }).toEqual({ name: null }));

  it('turns a throw into one violation that does not quote it', () => {
    const { issues } = run(Form, { name: 'a', list: ['a'], note: 'a' });
    expect(issues).toEqual(
      [['name'], ['list', 0], ['note']].map((path) => ({ code: 'Type', message: 'must be a valid value', path })),
    );
  });
});

describe('From', () => {
  @v.Assert((page: Page) => page.pageSize !== 13, { path: 'pageSize' })
  class Page {
    @From('page_size') @v.Max(50) pageSize: number = 20;
  }

  it('reads the other key, and reports there', () => {
    expect({ ...bound(Page, { page_size: '5' }, { ...text, ...reject }) }).toEqual({ pageSize: 5 });
    expect(refused(Page, { page_size: 51 })).toEqual(['page_size Max']);
    expect(refused(Page, { page_size: 13 })).toEqual(['page_size Assert']);
    expect(v.createValidator().validateSync({ pageSize: 51 }, { type: Page })).toMatchObject([{ path: 'pageSize' }]);
  });

  it("makes the property's own name unknown", () => {
    for (const options of [{}, strip]) expect({ ...bound(Page, { pageSize: 5 }, options) }).toEqual({ pageSize: 20 });
    expect(refused(Page, { pageSize: 5, page_size: 51 }, reject)).toEqual([
      'page_size Max',
      'pageSize UnknownProperty',
    ]);
  });

  it('may swap two names, and rename a tag', () => {
    class Card {
      @From('type') kind: string;
      @From('b') a: number;
      @From('a') b: number;
    }
    class Payment {
      @Valid({ discriminator: { property: 'kind', types: { card: Card } } }) by: object;
    }
    expect({ ...bound(Payment, { by: { type: 'card', a: 1, b: 2 } }, reject).by }).toEqual({
      kind: 'card',
      a: 2,
      b: 1,
    });
    expect(refused(Payment, { by: { kind: 'card' } })).toEqual(['by.type NotNull']);
    expect(refused(Payment, { by: { type: 'cash' } })).toEqual(['by.type OneOf']);
  });
});

describe('a rule source that prepares input', () => {
  class Order {
    @Trim() @v.Size({ max: 9 }) name?: string;
    @Valid() line?: Line;
  }
  const preparing = (prepare) => ({
    ruleSources: [{ name: 'test', rulesFor: (type) => (type === Order ? { properties: {}, prepare } : undefined) }],
  });

  it('runs before cleaning and stripping, also of the instances that it makes', () => {
    const prepare = (input, format) => ({ name: ` ${format}`, x: 1, line: Object.assign(new Line(), input) });
    const order = bound(Order, { qty: '2', admin: true }, { ...preparing(prepare), ...text, ...strip });
    expect(JSON.stringify(order)).toBe('{"name":"text","line":{"qty":2}}');
  });

  it('can refuse a value', () => {
    const refusing = (key: string) => preparing(() => ({ [key]: new Unconvertible() }));
    expect(refused(Order, {}, refusing('line'))).toEqual(['line Type']);
    expect({ ...bound(Order, {}, refusing('unnamed')) }).toEqual({});
  });
});
