import { afterAll, describe, expect, it } from '@jest/globals';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { toJsonSchema, toStandardSchema, Validated, ValidationModule, Validator } from 'nestjs-method-validation';
import { declaredTypes as placeholder } from 'nestjs-method-validation/declared-types';
import { applyConstraints } from 'nestjs-method-validation/swagger';
import { loadSources } from '../support/declared-types.js';
import { start, validatorWith } from './support.js';
import { Unlisted } from './unlisted.service.js';

const project = await loadSources(`
  import { Body, Controller, Get, Injectable, Post, Query } from '@nestjs/common';
  import * as v from 'nestjs-method-validation';
  import { of, type Observable } from 'rxjs';

  export class Line { @v.Pattern(/^[A-Z]+$/) sku: string; @v.Min(1) qty: number = 1; }
  export interface Address { city: string; since?: Date }
  export class Order {
    @v.NotEmpty() lines: Line[];
    status: 'open' | 'paid';
    address: Address | null;
    note?: string;
    private secret?: string;
  }
  @v.Ordered(['from', 'to'])
  export class Stay { @v.NotNull() @v.Min(1) from: number; @v.NotNull() to: number; @v.Sensitive() @v.Size({ min: 3 }) pin?: string }
  export class Patch extends v.PartialOf(Order) {}
  export class Card { kind = 'card' as const; @v.Size({ min: 4 }) pan: string }
  export type Payment = Card | { kind: 'cash'; at: Date };
  export interface Tree { name: string; children?: Tree[]; parent?: string | Tree }
  export class Page<Item> { @v.Size({ max: 2 }) items: Item[] }
  export class Money { constructor(readonly cents: number) {} }
  export class Kinds {
    ids?: Set<number>;
    stock?: Map<number, Line>;
    prices?: Record<string, number>;
    pair?: [Date, number?];
    either?: string | Address;
    payment?: Payment;
    tree?: Tree;
    page?: Page<Line>;
    loose?: Partial<Stay>;
    picked?: Pick<Stay, 'from'>;
    open?: { id: Date; [key: string]: Date };
    bytes?: Buffer;
    totals?: Money[];
    owner?: Money | Address;
    anything?: unknown;
  }
  export class Decorated {
    @v.NotNull({ groups: ['create'] }) id: number;
    @v.Null({ groups: ['create'] }) version: number;
    @v.Allow() price: number;
    @v.IsString({ optional: true }) amount: string;
    @v.OneOf(['a'], { message: 'only a' }) letter?: 'a' | 'b';
    @v.IsInteger({ optional: true, message: 'whole' }) count?: number;
    @v.Assert((size: 's' | 'm') => size.toUpperCase() === 'S') size?: 's' | 'm';
    @v.Each(v.Trim(), v.NotBlank()) tags?: string[];
    @v.Valid({ partial: true }) draft?: Line;
  }
  export class Search { page: number = 1; limit?: number | 'all'; mode?: 'auto' | 10; ids?: number | number[]; flags?: boolean[] }
  export class Span { from: number; to: number; @v.AssertTrue() get isOrdered() { return this.from <= this.to; } get width() { return 0; } }
  export class SpanPatch extends v.PartialOf(Span) {}
  export class LooseSpan { @v.Valid() span: Partial<Span> }
  export class WideSpan { @v.Valid() span: Span & { name: string } }
  export class ClassSpans { @v.Valid() whole: Span; @v.Valid() patch: SpanPatch; @v.Valid() page: Page<Span> }
  export interface Range { from: number; to: number }
  export class Ranges { @v.Valid() declared: Range; @v.Valid(() => Object) met: Range }
  export class Roots { @v.Valid() kinds: Kinds; @v.Valid() decorated: Decorated; @v.Valid() patch: Patch }

  @Injectable() @v.Validated()
  export class Orders {
    addAll(@v.Valid() lines: Line[]) { return lines; }
    move(@v.Valid() to: Address, @v.Valid() tags: string[], unchecked: number) {}
    rename(@v.Size({ max: 3 }) name: string) {}
    @v.Returns(v.Valid()) async find(found: unknown): Promise<Address[]> { return found as Address[]; }
    @v.Returns(v.Valid()) watch(found: unknown): Observable<Address> { return of(found as Address); }
  }
  @Injectable()
  export class Early {
    outcome: unknown;
    constructor(orders: Orders) {
      try { orders.addAll([{ sku: 5 } as never]); } catch (error) { this.outcome = error; }
    }
  }
  @Controller() @v.Validated()
  export class Api {
    @Post('orders') place(@Body() order: Order) { return { order, isBound: order.lines[0] instanceof Line }; }
    @Post('addresses') move(@Body() addresses?: Address[]) { return { addresses }; }
    @Get('search') search(@Query() search: Search) { return search; }
    @Get('sort') sort(@Query('by') by: 'name' | 'age', @Query('desc') desc?: boolean) { return { by, desc }; }
  }`);
const { declaredTypes, Order, Kinds, Decorated, Patch, Orders, Early, Api, Line, Card, Money } = project;

const brief = (violations) => violations.map(({ path, code }) => `${[path].flat().join('.')} ${code}`);
const order = { lines: [{ sku: 'A' }], status: 'open', address: null };

describe.each([true, false])('with compile: %s', (compile) => {
  const valueTypes = [{ type: Money, parse: (input) => (input > 0 ? new Money(input) : undefined) }];
  const ready = validatorWith(declaredTypes, { compile, unknownProperties: 'reject', valueTypes });
  const bind = async (type, input, options = {}) => {
    const { issues, value } = toStandardSchema(type, { validator: await ready, ...options })['~standard'].validate(
      input,
    ) as any;
    return issues ? brief(issues) : value;
  };

  it.each([
    [{}, ['lines NotEmpty', 'status NotNull', 'address Required']],
    [{ ...order, status: 5, note: null }, ['status OneOf', 'note NotNull']],
    [
      { ...order, lines: [null, 1, { sku: 'a', qty: '2' }] },
      ['lines.0 NotNull', 'lines.1 Type', 'lines.2.sku Pattern', 'lines.2.qty Type'],
    ],
    [
      { ...order, address: { since: 'soon', zip: 1 } },
      ['address.city NotNull', 'address.since Type', 'address.zip UnknownProperty'],
    ],
    [{ ...order, secret: 'x' }, ['secret UnknownProperty']],
  ])('refuses the order %j', async (input, violations) => expect(await bind(Order, input)).toEqual(violations));

  it.each([
    [{ ids: {} }, ['ids Type']],
    [{ ids: [1, 'a'] }, ['ids.1 Type']],
    [{ stock: { a: { sku: 'A' }, 2: { sku: 'a' } } }, ['stock.a Type', 'stock.2.sku Pattern']],
    [{ prices: [] }, ['prices Type']],
    [{ prices: { a: '1' } }, ['prices.a Type']],
    [{ pair: [] }, ['pair Size']],
    [{ pair: [1, 'a'] }, ['pair.0 Type', 'pair.1 Type']],
    [{ either: { city: 5 } }, ['either AnyOf']],
    [{ payment: { kind: 'gold' } }, ['payment.kind OneOf']],
    [{ payment: { kind: 'card', pan: '1' } }, ['payment.pan Size']],
    [
      { tree: { name: 'a', children: [{ parent: { name: 1 } }], parent: 5 } },
      ['tree.children.0.name NotNull', 'tree.children.0.parent.name Type', 'tree.parent AnyOf'],
    ],
    [{ page: { items: [{ sku: 'a' }] } }, ['page.items.0.sku Pattern']],
    [{ loose: { from: 0 } }, ['loose.from Min']],
    [{ loose: { from: 2, to: 1 } }, ['loose.to Ordered']],
    [{ picked: { to: 1 } }, ['picked.from NotNull', 'picked.to UnknownProperty']],
    [{ open: { id: '2030-01-01', more: 'x' } }, ['open.more Type']],
    [{ bytes: { length: 1 } }, ['bytes Type']],
    [{ totals: [1, { cents: 1 }, 0] }, ['totals.1 Type', 'totals.2 Type']],
    [{ owner: { cents: 1 } }, ['owner AnyOf']],
  ])('refuses %j', async (input, violations) => expect(await bind(Kinds, input)).toEqual(violations));

  it('binds each kind to its type, and an interface to a plain object', async () => {
    const [text, at] = ['2030-01-01', new Date('2030-01-01')];
    const bound = await bind(Kinds, {
      ids: [1],
      totals: [5],
      owner: 6,
      bytes: Buffer.from('a'),
      stock: { 2: { sku: 'A' } },
      pair: [text],
      either: { city: 'a', since: text },
      payment: { kind: 'cash', at: text },
      loose: {},
      open: { id: text, more: text },
      anything: [null],
    });
    expect({ ...bound }).toStrictEqual({
      ids: new Set([1]),
      totals: [new Money(5)],
      owner: new Money(6),
      bytes: Buffer.from('a'),
      stock: new Map([[2, Object.assign(new Line(), { sku: 'A' })]]),
      pair: [at],
      either: { city: 'a', since: at },
      payment: { kind: 'cash', at },
      loose: {},
      open: { id: at, more: at },
      anything: [null],
    });
    expect((await bind(Kinds, { payment: { kind: 'card', pan: '1234' } })).payment).toBeInstanceOf(Card);
  });

  it('ends on a cycle and on great depth in an interface', async () => {
    const tree: any = { name: 5 };
    tree.children = [tree];
    expect(brief((await ready).validateSync({ tree }, { type: Kinds }))).toEqual(['tree.name Type']);
    const deep = Array.from({ length: 20_000 }).reduce((parent) => ({ name: 'a', parent }), 'root');
    expect((await bind(Kinds, { tree: deep })).map((line) => line.split(' ')[1])).toEqual(['MaxDepth']);
  });

  it('lets decorators win, and reports nothing twice', async () => {
    expect({ ...(await bind(Decorated, { price: '1.5', amount: '2', tags: [' a '], draft: {} })) }).toEqual({
      price: '1.5',
      amount: '2',
      tags: ['a'],
      draft: {},
    });
    const violations = (await ready).validateSync({ letter: 'c', count: 'x', size: 5, tags: [5] }, { type: Decorated });
    expect(violations.map(({ path, message }) => `${path} ${message}`)).toEqual([
      'letter only a',
      'count whole',
      'size must be one of s, m',
      'tags[0] must be a string',
    ]);
  });

  it('checks types in every group', async () =>
    expect(await bind(Decorated, { count: 'x', size: 'l', tags: [1] }, { groups: ['create'] })).toEqual([
      'id NotNull',
      'count Type',
      'size OneOf',
      'tags.0 Type',
    ]));

  it('makes every property of a PartialOf optional', async () => {
    expect({ ...(await bind(Patch, {})) }).toEqual({});
    expect(await bind(Patch, { status: null, lines: [{}] })).toEqual(['lines.0.sku NotNull', 'status NotNull']);
  });

  it('keeps a secret of the class that a property came from', async () => {
    const [violation] = (await ready).validateSync({ loose: { pin: '1' } }, { type: Kinds });
    expect([violation.code, violation.invalidValue]).toEqual(['Size', undefined]);
  });
});

it('shows the types in JSON Schema', async () =>
  expect(toJsonSchema(Order, { validator: await validatorWith(declaredTypes) })).toMatchObject({
    properties: {
      lines: { type: 'array', minItems: 1, items: { $ref: '#/$defs/Line' } },
      status: { type: 'string', enum: ['open', 'paid'] },
      address: { anyOf: [{ $ref: '#/$defs/Address' }, { type: 'null' }] },
      note: { type: 'string' },
    },
    required: ['lines', 'status', 'address'],
    $defs: { Address: { properties: { since: { type: 'string', format: 'date-time' } }, required: ['city'] } },
  }));

describe('a service', () => {
  const started = start({ declaredTypes }, { providers: [Early, Orders] });
  const refusals = async (call: (orders: any) => unknown) => {
    try {
      return (await call((await started).get(Orders))) && [];
    } catch (error: any) {
      return brief(error.violations);
    }
  };

  it('is checked beneath @Valid() and where a parameter has a constraint, and nowhere else', async () => {
    expect(await refusals((orders) => orders.addAll([{ sku: 'a' }]))).toEqual(['lines[0].sku Pattern']);
    expect(await refusals((orders) => orders.move({}, [1], 'x'))).toEqual(['to.city NotNull', 'tags[0] Type']);
    expect(await refusals((orders) => orders.rename())).toEqual(['name NotNull']);
  });

  it('has what its promises and streams give checked', async () => {
    expect(await refusals((orders) => orders.find([{}]))).toEqual(['<return value>[0].city NotNull']);
    expect(await refusals((orders) => orders.watch({ city: 1 }).forEach(() => {}))).toEqual([
      '<return value>.city Type',
    ]);
  });

  it('has its types when a constructor calls it', async () =>
    expect(brief((await started).get(Early).outcome.violations)).toEqual(['lines[0].sku Type']));
});

describe('a handler', () => {
  const started = (async () => {
    const imports = [ValidationModule.forRoot({ declaredTypes, unknownProperties: 'strip', strict: true })];
    const app = (await Test.createTestingModule({ imports, controllers: [Api] }).compile()).createNestApplication();
    await app.listen(0, '127.0.0.1');
    return app;
  })();
  afterAll(async () => (await started).close());
  const call = async (path: string, body?: unknown) => {
    const init =
      body === undefined
        ? {}
        : { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const answer: any = await (await fetch(`${await (await started).getUrl()}/${path}`, init)).json();
    return answer.errors ? brief(answer.errors) : answer;
  };

  it('gets a bound body without the keys that no type names', async () => {
    expect(await call('orders', { ...order, address: { city: 'a', zip: 1 }, secret: 'x' })).toEqual({
      order: { ...order, lines: [{ sku: 'A', qty: 1 }], address: { city: 'a' } },
      isBound: true,
    });
    expect(await call('addresses', [{}])).toEqual(['[0].city NotNull']);
    expect((await fetch(`${await (await started).getUrl()}/addresses`, { method: 'POST' })).status).toBe(201);
  });

  it('gets text converted', async () => {
    expect(await call('search?limit=5&mode=10&ids=3&flags=true')).toEqual({
      page: 1,
      limit: 5,
      mode: 10,
      ids: 3,
      flags: [true],
    });
    expect(await call('search?limit=all&mode=auto&ids=3&ids=4')).toEqual({
      page: 1,
      limit: 'all',
      mode: 'auto',
      ids: [3, 4],
    });
    expect(await call('search?limit=some')).toEqual(['limit AnyOf']);
    expect(await call('sort?by=age&desc=false')).toEqual({ by: 'age', desc: false });
    expect(await call('sort')).toEqual(['by NotNull']);
  });

  it('shows its types in OpenAPI', async () => {
    const app = await started;
    const { paths, components }: any = applyConstraints(
      app,
      SwaggerModule.createDocument(app, new DocumentBuilder().build()),
    );
    expect(paths['/sort'].get.parameters).toMatchObject([
      { name: 'by', required: true, schema: { type: 'string', enum: ['name', 'age'] } },
      { name: 'desc', required: false, schema: { type: 'boolean' } },
    ]);
    expect(paths['/addresses'].post.requestBody.content['application/json'].schema).toMatchObject({
      type: 'array',
      items: { $ref: '#/components/schemas/Address' },
    });
    expect(components.schemas.Order.required).toEqual(['lines', 'status', 'address']);
    expect(components.schemas.Address.required).toEqual(['city']);
  });
});

describe('start-up', () => {
  it('takes the option from forRootAsync', async () => {
    const imports = [ValidationModule.forRootAsync({ useFactory: () => ({ declaredTypes: { ...declaredTypes } }) })];
    const validator = (await Test.createTestingModule({ imports }).compile()).get(Validator);
    expect(brief(validator.validateSync({ ...order, status: 'x' }, { type: Order }))).toEqual(['status OneOf']);
  });

  it.each([
    ['the step has not run', placeholder, 'the build has not supplied the types'],
    ['the types are of another format', { format: 2 }, 'another release of the library wrote the types'],
    [
      'a class is gone',
      { format: 1, types: [], classes: [{ name: 'Gone', load: async () => undefined }] },
      'the class Gone',
    ],
  ])('fails and names the command if %s', async (_, table, problem) =>
    expect(start({ declaredTypes: table })).rejects.toThrow(new RegExp(`${problem}.*nestjs-method-validation types`)),
  );

  it('fails if the types do not know a @Validated class of the project, but not for one of a test', async () => {
    const empty = { format: 1, types: [], classes: [] };

    await expect(start({ declaredTypes: empty }, { providers: [Unlisted] })).rejects.toThrow(
      /Unlisted: it is @Validated, but the declared types do not know it.*nestjs-method-validation types/,
    );

    @Validated()
    class Stub {}
    await expect(start({ declaredTypes: empty }, { providers: [Stub] })).resolves.toBeDefined();
  });
});

describe('a constraint on a getter', () => {
  it.each(['LooseSpan', 'WideSpan'])('is reported in %s, whose type drops the getter', async (name) => {
    const validator = await validatorWith(declaredTypes, { strict: true });
    const lost = { code: 'mapped-type', location: 'Span.isOrdered' };
    await expect(validator.validate({}, { type: project[name] })).rejects.toMatchObject({ problems: [lost] });
  });

  it('runs where a class keeps it', async () => {
    const validator = await validatorWith(declaredTypes, { strict: true });
    const span = { from: 2, to: 1 };
    const spans = { whole: span, patch: span, page: { items: [span] } };
    expect(brief(await validator.validate(spans, { type: project.ClassSpans }))).toEqual([
      'whole.isOrdered AssertTrue',
      'patch.isOrdered AssertTrue',
      'page.items[0].isOrdered AssertTrue',
    ]);
  });
});

it("leaves out a class's constraints where an interface is declared, unless the cascade goes to Object", async () => {
  const validator = await validatorWith(declaredTypes);
  const span = Object.assign(new project.Span(), { from: 2, to: 1 });
  const violations = await validator.validate({ declared: span, met: span }, { type: project.Ranges });
  expect(brief(violations)).toEqual(['met.isOrdered AssertTrue']);
});
