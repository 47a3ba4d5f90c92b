import { afterAll, beforeAll, describe, expect, it, jest } from '@jest/globals';
import { ExternalContextCreator } from '@nestjs/core';
import { json, record, serve, type Served } from '../handlers/support.js';
import { loadSources } from '../support/declared-types.js';

// Jest cannot load this package beside Nest's ES modules. The analyser reads its real types.
const decorator = () => () => undefined;
jest.unstable_mockModule('@golevelup/nestjs-rabbitmq', () => ({
  RabbitPayload: decorator,
  RabbitSubscribe: decorator,
}));

const project = await loadSources(`
  import { RabbitPayload, RabbitSubscribe } from '@golevelup/nestjs-rabbitmq';
  import { Body, Controller, DefaultValuePipe, Get, Headers, Injectable, Param, ParseIntPipe, Post, Query } from '@nestjs/common';
  import * as v from 'nestjs-method-validation';

  export const spy = { record: (...args: unknown[]): unknown => args };
  const same = { transform: (value: unknown) => value };
  export interface Filter { owner: number; since?: Date }
  export class Money { constructor(readonly cents: number) {} }
  export class User { id: string; posts: string[] }
  export class Note { @v.Convert((text) => JSON.parse(text as string)) body?: unknown; @v.Min(1) rank: number }
  export class Draft {
    price?: Money;
    isFinal?: boolean;
    @v.Valid({ groups: ['publish'] }) note?: Note;
    @v.Valid({ when: (draft: Draft) => draft.isFinal === true }) notes?: Note[];
    dated?: { at: Date } | Record<string, number>;
    named?: { at: Date } | Record<string, string[]>;
  }

  @Controller() @v.Validated()
  export class Api {
    @Get('piped') piped(
      @Query('sort', new DefaultValuePipe('name')) sort: 'name' | 'age',
      @Query('size', new DefaultValuePipe(10), ParseIntPipe) size: 10 | 20,
      @Query('ids', same) ids?: number[],
    ) { return spy.record(sort, size, ids); }
    @Post('piped') filter(@Body(same) filter: Filter) { return spy.record(filter); }
    @Get('users/:id') user(
      @Param('id', { transform: (id: string) => Object.assign(new User(), { id }) }) user: User,
      @Param('id', { transform: (id: string) => ({ owner: Number(id), column: 1 }) }) row: Filter,
    ) { return spy.record(user, row); }
    @Get('headers') headers(@Headers() all: { 'X-Hops'?: number }, @Headers('x-note') note?: string | string[]) { return spy.record(all, note); }
    @Get('record') record(@Query() query: Record<string, number[]>) { return spy.record(query); }
    @Get('open') open(@Query() query: { id: number[]; [key: string]: number[] }) { return spy.record(query); }
    @Post('drafts') draft(@Body() draft: Draft) { return spy.record(draft); }
    @Post('publish') @v.Validated({ groups: ['publish', v.Default] }) publish(@Body() draft: Draft) { return spy.record(draft); }
  }

  @Injectable() @v.Validated()
  export class Consumer {
    @RabbitSubscribe({ queue: 'a' }) bare(filter: Filter, raw: { fields: object }) { return filter; }
    @RabbitSubscribe({ queue: 'b' }) placed(@RabbitPayload() filter: Filter) { return filter; }
  }`);
const { declaredTypes, Api, Consumer, Money } = project;
project.spy.record = record;
const [text, at] = ['2030-01-01', new Date('2030-01-01')];

describe.each([true, false])('declared types beside other features, with compile: %s', (compile) => {
  let served: Served;
  beforeAll(async () => {
    const valueTypes = [{ type: Money, parse: (cents) => new Money(cents) }];
    const options = { declaredTypes, valueTypes, compile, strict: true, unknownProperties: 'reject' } as const;
    served = await serve('Express', { controllers: [Api], providers: [Consumer], options });
  });
  afterAll(() => served.app.close());
  const draft = (body: object, path = '/drafts') => served.send(path, json(body));

  it("hold behind an argument's own pipes", async () => {
    expect(await served.send('/piped?ids[]=1')).toEqual(['name', 10, [1]]);
    expect(await served.send('/piped?sort=id&size=11&ids=x')).toEqual([
      expect.stringMatching(/^query sort: must be one of/),
      expect.stringMatching(/^query size: must be one of/),
      'query ids[0]: must be a number',
    ]);
    expect(await served.send('/piped', json({ owner: 1, since: text }))).toEqual([{ owner: 1, since: at }]);
    expect(await served.send('/piped', json({ owner: '1', admin: true }))).toEqual([
      'body owner: must be a number',
      'body admin: is not a known property',
    ]);
  });

  it('ask nothing of an entity that a pipe loads, and only its type of a plain row', async () => {
    expect(await served.send('/users/1')).toEqual([{ id: '1' }, { owner: 1, column: 1 }]);
    expect(await served.send('/users/x')).toEqual([expect.stringMatching(/owner: must be a number/)]);
  });

  it('leave the public fields of a value type alone', async () =>
    expect((await draft({ price: 5 }))[0].price).toStrictEqual(new Money(5)));

  it('hold where groups or a condition keep a cascade out, although presence and constraints do not', async () => {
    expect(await draft({ note: { rank: 0 }, notes: [{}] })).toEqual([{ note: { rank: 0 }, notes: [{}] }]);
    expect(await draft({ note: 5, notes: [{ rank: 'x' }] })).toEqual([
      'body note: must be an object',
      'body notes[0].rank: must be a number',
    ]);
  });

  it.each([
    ['/drafts', false],
    ['/publish', true],
  ])('report a failed Convert once, at %s', async (path, isFinal) => {
    const note = { rank: 1, body: '{' };
    expect(await draft({ isFinal, note, notes: [note] }, path)).toEqual([
      expect.stringMatching(/^body note\.body: /),
      expect.stringMatching(/^body notes\[0\]\.body: /),
    ]);
  });

  it('bind a union of an object and a record', async () => {
    expect(await draft({ dated: { at: text }, named: { at: text } })).toEqual([{ dated: { at }, named: { at } }]);
    const records = { dated: { at: 1, more: 2 }, named: { at: ['a'], more: [] } };
    expect(await draft(records)).toEqual([records]);
    const form = { method: 'POST', body: new URLSearchParams('dated[more]=2') };
    expect(await served.send('/drafts', form)).toEqual([{ dated: { more: 2 } }]);
    expect(await draft({ dated: { more: text } })).toEqual([expect.stringMatching(/^body dated: /)]);
  });

  it("leave other headers out under the module's 'reject', and a header whole that may be a string", async () =>
    expect(await served.send('/headers', { headers: { 'x-hops': '2', 'x-note': 'a, b' } })).toEqual([
      { 'X-Hops': 2 },
      'a, b',
    ]));

  it.each(['/record', '/open'])('read brackets under keys that the client chooses, at %s', async (path) =>
    expect(await served.send(`${path}?id[]=1&a[1]=3&a[0]=2&b=4`)).toEqual([{ id: [1], a: [2, 3], b: [4] }]),
  );

  it.each(['bare', 'placed'])('hold for the %s payload of a RabbitMQ subscriber', async (name) => {
    const consumer = served.app.get(Consumer);
    const deliver = served.app.get(ExternalContextCreator).create(consumer, consumer[name], name);
    expect(await deliver({ owner: 1, since: text }, {})).toEqual({ owner: 1, since: at });
    await expect(deliver({ owner: 'x' }, {})).rejects.toMatchObject({ violations: [{ path: 'filter.owner' }] });
  });
});
