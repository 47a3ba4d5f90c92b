import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  Body,
  Controller,
  Cookies,
  DefaultValuePipe,
  Get,
  Headers,
  Param,
  ParseArrayPipe,
  Post,
  Query,
  UseInterceptors,
} from '@nestjs/common';
import { NoFilesInterceptor } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import multipart from '@fastify/multipart';
import * as v from 'nestjs-method-validation';
import { applyConstraints } from 'nestjs-method-validation/swagger';
import qs from 'qs';
import { adapters, record, serve, type Served } from './support.js';

const { Each, IsInteger, IsString, Valid } = v;
const integers = Each(IsInteger());

class Filter {
  @v.Min(1) owner?: number;
  @IsString({ optional: true }) state?: string;
}
class Tree {
  @Valid(() => Tree) next?: Tree;
}
class Search {
  @integers ids?: number[];
  @Valid() filter?: Filter;
  @Valid(() => Filter) sorts?: Filter[];
  @v.IsObject({ optional: true }) @integers counts?: Record<string, number>;
  @v.From('tag_list') @Each(IsString()) tags?: string[];
  @IsString({ optional: true }) name?: string;
  @Valid() tree?: Tree;
}
class Published {
  @integers ids: number[];
  @Valid() filter: Filter;
  @Valid(() => Filter) sorts: Filter[];
  @v.IsObject() @integers counts: Record<string, number>;
  @v.Split() @integers split: number[];
  @v.ParseJson() @Valid() json: Filter;
  @v.IsDate() since: Date;
}
class Trace {
  @v.Min(1) 'X-Hops'?: number;
  @v.From('X-Shop-Ids') @integers shops?: number[];
}
class Place {
  @integers ids: number[];
}

@Controller()
@v.Validated()
class Routes {
  @Get('whole') whole(@Query() search: Search) {
    return record(search);
  }
  @Get('named') named(@Query('ids') @integers ids?: number[], @Query('filter') filter?: Filter) {
    return record(ids, filter);
  }
  @Get('default') preset(@Query('ids', new DefaultValuePipe([])) @integers ids: number[]) {
    return record(ids);
  }
  @Get('piped') piped(
    @Query('ids', new ParseArrayPipe({ items: Number, optional: true })) ids?: number[],
    @Query('filter', { transform: (filter) => filter && { state: 'open', ...filter } }) filter?: Filter,
  ) {
    return record(ids, filter);
  }
  @Get('cookies') cookies(@Cookies() place: Place, @Cookies('ids') @integers ids: number[]) {
    return record(place.ids, ids);
  }
  @Get('headers') headers(@Headers() @Valid({ unknownProperties: 'strip' }) trace: Trace) {
    return record(trace);
  }
  @Get('paths/:ids') path(@Param() place: Place, @Headers('X-Ids') @integers more?: number[]) {
    return record(place.ids, more);
  }
  @Post('form') form(@Body() search: Search) {
    return record(search);
  }
  @Post('field') field(@Body('filter') filter: Filter) {
    return record(filter);
  }
  @Post('multer') @UseInterceptors(NoFilesInterceptor()) multer(@Body() search: Search) {
    return record(search);
  }
  @Get('published/:list/:object') published(
    @Query() query: Published,
    @Query('more') @integers more: number[],
    @Query('other') other: Filter,
    @Param('list') @integers list: number[],
    @Param('object') object: Filter,
    @Headers('X-List') @integers headerList: number[],
    @Headers('X-Object') headerObject: Filter,
  ) {
    return record({ ...query, more, other, list, object, 'X-List': headerList, 'X-Object': headerObject });
  }
}

adapters['Fastify, extended'] = () =>
  new FastifyAdapter({ routerOptions: { querystringParser: (text) => qs.parse(text) } });
adapters['Express, extended'] = adapters.Express;

describe.each(['Express', 'Express, extended', 'Fastify', 'Fastify, extended'])('on %s', (adapter) => {
  const isExpress = adapter.startsWith('Express');
  let served: Served;
  beforeAll(async () => {
    served = await serve(adapter, {
      controllers: [Routes],
      options: { unknownProperties: 'reject', limits: { maxDepth: 4 } },
      prepare: (app) => {
        if (adapter === 'Express, extended') app.set('query parser', 'extended');
        if (!isExpress) return app.register(multipart, { attachFieldsToBody: 'keyValues' });
      },
    });
  });
  afterAll(() => served.app.close());

  const form = (path: string, text: string) => served.send(path, { method: 'POST', body: new URLSearchParams(text) });
  const parts = (text: string) => {
    const body = new FormData();
    for (const [name, value] of new URLSearchParams(text)) body.append(name, value);
    return served.send(isExpress ? '/multer' : '/form', { method: 'POST', body });
  };
  const everywhere = async (text: string) => [
    await served.send(`/whole?${text}`),
    await form('/form', text),
    await parts(text),
  ];

  it.each([
    ['ids[]=1', { ids: [1] }],
    ['ids[]=1&ids[]=2', { ids: [1, 2] }],
    ['ids[1]=2&ids[0]=1', { ids: [1, 2] }],
    ['ids[0]=1&ids[]=2', { ids: [1, 2] }],
    ['ids[90]=7', { ids: [7] }],
    [Array.from({ length: 30 }, () => 'ids[]=1').join('&'), { ids: Array(30).fill(1) }],
    ['filter[owner]=7&filter[state]=open', { filter: { owner: 7, state: 'open' } }],
    ['sorts[0][owner]=1&sorts[1][owner]=2', { sorts: [{ owner: 1 }, { owner: 2 }] }],
    ['counts[a]=1&counts[b]=2', { counts: { a: 1, b: 2 } }],
    ['tag_list[]=a,b', { tags: ['a,b'] }],
    ['filter={"owner":7}', { filter: { owner: 7 } }],
    ['sorts=[{"owner":1},{"owner":2}]', { sorts: [{ owner: 1 }, { owner: 2 }] }],
    ['sorts={"owner":1}&sorts={"owner":2}', { sorts: [{ owner: 1 }, { owner: 2 }] }],
    ['sorts={"owner":1}', { sorts: [{ owner: 1 }] }],
    ['name={"a":1}&tag_list=["a"]', { name: '{"a":1}', tags: ['["a"]'] }],
  ])('reads %s in a query, a form and multipart', async (text, expected) =>
    expect(await everywhere(text)).toEqual(Array(3).fill([expected])),
  );

  it.each([
    ['ids[]=1&ids[]=x', 'ids[1]: must be an integer'],
    ['ids[a]=1', 'ids: must be an array'],
    ['filter[owner]=0', 'filter.owner: must be greater than or equal to 1'],
    ['filter[admin]=1', 'filter.admin: is not a known property'],
    ['filter[]=1', 'filter: must be an object'],
    ['filter={"owner":', 'filter: must be an object'],
    ['filter={"owner":0}', 'filter.owner: must be greater than or equal to 1'],
    ['tag_list[0][a]=1', 'tag_list[0]: must be a string'],
    ['tree[next][next][next][next][next]={}', 'tree.next.next.next.next: must not be nested more than 4 levels deep'],
  ])('refuses %s', async (text, line) =>
    expect(await everywhere(text)).toEqual([[`query ${line}`], [`body ${line}`], [`body ${line}`]]),
  );

  it.each([
    'ids=1&ids[a]=2&ids[]=3&ids[0][0]=4',
    'ids[99999999999999999999]=1&ids[-1]=2',
    'filter[__proto__][owner]=0&filter[constructor][prototype][a]=1',
    'filter[=1&filter[]]=2&filter[[]=3',
    `tree${'[next]'.repeat(1500)}=1`,
    `tree=${'{"next":'.repeat(800)}1${'}'.repeat(800)}`,
  ])('answers odd input %# without an error of its own', async (text) => {
    expect([200, 400]).toContain((await served.request(`/whole?${text}`)).status);
    expect(({} as any).a ?? ({} as any).owner).toBeUndefined();
  });

  it('reads brackets for a named argument', async () => {
    expect(await served.send('/named?ids[]=1&ids[]=2&filter[owner]=7')).toEqual([[1, 2], { owner: 7 }]);
    expect(await served.send('/named?ids[0]=x')).toEqual(['query ids[0]: must be an integer']);
    expect(await served.send('/named?ids[4294967294]=7')).toEqual([[7], undefined]);
    expect(await served.send('/default?ids[]=1')).toEqual([[1]]);
    expect(await form('/field', 'filter[owner]=7')).toEqual([{ owner: 7 }]);
    expect(await form('/field', 'filter={"owner":7}')).toEqual([{ owner: 7 }]);
  });

  it("gives an argument's own pipes what the brackets spell", async () => {
    expect(await served.send('/piped?ids[0]=1&filter[owner]=7')).toEqual([[1], { owner: 7, state: 'open' }]);
    expect(await served.send('/piped?filter[owner]=0')).toEqual([
      'query filter.owner: must be greater than or equal to 1',
    ]);
  });

  it('splits lists in cookies', async () => {
    const send = (cookie: string) => served.send('/cookies', { headers: { cookie } });
    expect(await send('ids=1%2C2')).toEqual(Array(2).fill([1, 2]));
    expect(await send('ids=1,x')).toContain('header ids[1]: must be an integer');
  });

  it('does not take a whole body of text for JSON', async () => {
    const response = await served.request('/form', { method: 'POST', body: '{"name":"a"}' });
    expect(response.status).toBe(400);
  });

  it('splits lists in paths and headers', async () => {
    expect(
      await served.send('/paths/1,2', {
        headers: [
          ['x-ids', '3, 4'],
          ['x-ids', '5'],
        ],
      }),
    ).toEqual([
      [1, 2],
      [3, 4, 5],
    ]);
    expect(await served.send('/paths/1,x', { headers: { 'x-ids': 'y' } })).toEqual([
      'path ids[1]: must be an integer',
      'header X-Ids[0]: must be an integer',
    ]);
  });

  it('matches header names in any case', async () => {
    const send = (hops: string) => served.send('/headers', { headers: { 'x-hops': hops, 'X-SHOP-IDS': '1,2' } });
    expect(await send('2')).toEqual([{ 'X-Hops': 2, shops: [1, 2] }]);
    expect(await send('0')).toEqual(['header X-Hops: must be greater than or equal to 1']);
  });

  it('reads each parameter in the form that the OpenAPI document gives it', async () => {
    const document = applyConstraints(
      served.app,
      SwaggerModule.createDocument(served.app, new DocumentBuilder().build()),
    );
    const template = '/published/{list}/{object}';
    const [list, object, since] = [[1, 2], { owner: 7, state: 'open' }, new Date('2030-01-01T00:00:00Z')];
    const values = {
      ...{ ids: list, filter: object, sorts: [object, object], counts: { a: 1 }, split: list, json: object, since },
      ...{ more: list, other: object, list, object, 'X-List': list, 'X-Object': object },
    };
    const parameters = document.paths[template].get!.parameters as any[];
    expect(parameters.map(({ name }) => name).sort()).toEqual(Object.keys(values).sort());

    const [query, headers] = [new URLSearchParams(), new globalThis.Headers()];
    let path = template;
    for (const parameter of parameters) {
      for (const [key, text] of serialize(parameter, values[parameter.name])) {
        if (parameter.in === 'query') query.append(key, text);
        else if (parameter.in === 'header') headers.append(key, text);
        else path = path.replace(`{${key}}`, text);
      }
    }
    expect(await served.send(`${path}?${query}`, { headers })).toEqual([values]);
  });
});

/** As OpenAPI's table of styles has it. An object in a list goes as JSON, as Swagger UI sends it. */
function serialize({ name, in: place, content, schema, ...given }, value): [string, string][] {
  const text = (part) =>
    part instanceof Date ? part.toISOString() : typeof part === 'object' ? JSON.stringify(part) : String(part);
  if (content || schema.type === 'string') return [[name, text(value)]];
  const { style = place === 'query' ? 'form' : 'simple', explode = style === 'form' } = given;
  if (style === 'deepObject') return Object.entries(value).map(([key, part]) => [`${name}[${key}]`, text(part)]);
  if (!explode) return [[name, (Array.isArray(value) ? value : Object.entries(value).flat()).map(text).join()]];
  return Array.isArray(value)
    ? value.map((part) => [name, text(part)])
    : Object.entries(value).map(([key, part]) => [key, text(part)]);
}
