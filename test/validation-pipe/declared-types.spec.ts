import { describe, expect, it } from '@jest/globals';
import { classValidatorRules, validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { loadSources } from '../support/declared-types.js';
import { start } from './support.js';

const { declaredTypes, Api, Grouped, Lists, Loose, Piped } = await loadSources(`
  import { Body, Controller, DefaultValuePipe, Param, ParseIntPipe, Post, Query, UsePipes, ValidationPipe } from '@nestjs/common';
  import * as ct from 'class-transformer';
  import * as cv from 'class-validator';
  import * as v from 'nestjs-method-validation';

  export enum Role { Admin = 'admin', Guest = 'guest' }
  export interface Login { token: string }
  export class Item { @cv.IsInt() id: number }
  export class Plain { size: number }
  const IsDay = () => cv.ValidateBy({ name: 'isDay', validator: { validate: (value) => typeof value === 'string' } });

  export class Dto {
    @cv.IsOptional() @cv.IsNotEmpty() name: string;
    @cv.IsOptional() age?: number;
    @cv.IsOptional() @cv.IsInt() count?: number;
    @cv.IsOptional() @cv.IsString() role?: Role;
    @cv.IsOptional() @cv.IsEnum(Role) rank?: Role;
    @cv.IsOptional() @cv.IsArray() tags?: string[];
    @cv.IsOptional() @cv.IsString({ each: true }) labels?: string[];
    @cv.IsOptional() @cv.IsObject() login?: Login;
    @cv.IsOptional() @cv.IsObject() @ct.Type(() => Plain) plain?: Plain;
    @cv.IsOptional() @v.Size({ max: 3 }) code?: string;
    @cv.ValidateIf((dto) => dto.name === 'x') @cv.IsNotEmpty() reason: string;

    @cv.IsOptional() @cv.IsDateString() day?: Date;
    @cv.IsOptional() @cv.IsDateString() until?: Date | null;
    @cv.IsOptional() @cv.IsDateString({}, { each: true }) days?: Date[];
    @cv.IsOptional() @IsDay() custom?: Date;
    @cv.IsOptional() @cv.IsNumberString() price?: number;
    @cv.Allow() anything?: string;

    @cv.IsOptional() @cv.ValidateNested() @ct.Type(() => Item) item?: Item;
    @cv.IsOptional() @cv.ValidateNested() @ct.Type(() => Item) source?: Record<string, unknown>;
    @cv.IsOptional() @cv.ValidateNested() @ct.Type(() => Item) byName?: Record<string, Item>;
    @cv.IsOptional() @cv.ValidateNested({ each: true }) @ct.Type(() => Item) where?: { id: number };
    @cv.IsOptional() @cv.ValidateNested({ each: true }) @ct.Type(() => Item) items?: Item[] | null;
    @cv.IsOptional() @cv.ValidateNested({ each: true }) @ct.Type(() => Item) either?: Item | Item[];
    @cv.IsOptional() @cv.ValidateNested({ each: true }) untyped?: Item[];
  }
  export class Search {
    @cv.IsOptional() page?: number;
    @cv.IsOptional() @ct.Transform(({ value }) => ct.plainToInstance(Item, JSON.parse(value)))
    @cv.ValidateNested() @ct.Type(() => Item) filter?: Item;
  }

  @Controller()
  export class Api {
    @Post('dto') dto(@Body() value: Dto) { return { value }; }
    @Post('partial') partial(@Body() value: Partial<Dto>) { return { value }; }
    @Post('search') search(@Query() value: Search) { return { value }; }
    @Post('login') login(@Body() value: Login) { return { value }; }
    @Post('items') items(@Body() value: Item[]) { return { value }; }
    @Post('named/:id') named(@Param('id') id: number, @Query('role') role?: Role, @Query('ids') ids?: number[]) {
      return { value: { id, role, ids } };
    }
    @Post('paged') paged(@Query('page', new DefaultValuePipe(1), ParseIntPipe) value: number) { return { value }; }
    @Post('waived') waived(@Body() @v.Allow() value: Login) { return { value }; }
  }

  const create = { groups: ['create'] };
  export class Draft {
    @cv.IsString(create) title?: string;
    @cv.IsInt() count?: number;
    @cv.IsEnum(Role, create) role?: Role;
    @cv.IsArray(create) @cv.IsString({ ...create, each: true }) tags?: string[];
    @cv.IsDateString({}, create) day?: Date;
    @IsDay() custom?: Date;
    @cv.ValidateIf((draft) => draft.count > 0, { always: true }) @cv.IsInt({ always: true }) size?: number;
  }
  export class Form {
    open?: boolean;
    @cv.ValidateIf((form) => form.open) @cv.IsDate() @ct.Type(() => Date) end: Date;
    @cv.ValidateIf((form) => form.open) @cv.IsDate() start: Date;
    @cv.ValidateIf((form) => form.open) @cv.IsInt() @ct.Type(() => Number) seats: number;
    @cv.ValidateIf((form) => form.open) @cv.IsArray() @cv.IsString({ each: true }) tags: string[];
  }
  @Controller() export class Grouped {
    @Post('form') form(@Body() value: Form) { return { value }; }
    @Post('create') @v.Validated(create) create(@Body() value: Draft) { return { value }; }
    @Post('update') @v.Validated({ groups: ['update'] }) update(@Body() value: Draft) { return { value }; }
  }

  export class Order { @cv.IsArray() items: Item[] }
  @Controller() export class Lists { @Post() add(@Body() value: Order) { return { value }; } }

  export class Gap { @cv.IsObject() @ct.Type(() => Item) item: Item }
  @Controller() export class Loose { @Post() add(@Body() value: Gap[]) { return { value }; } }

  const doubled = { transform: (value: number) => value + value };
  @Controller() export class Piped {
    @Post('own') own(@Query('n', doubled) value: number) { return { value }; }
    @Post('local') @UsePipes(new ValidationPipe({ transform: true })) local(@Query('n') value: number) { return { value }; }
  }`);

const preset = { ...validationPipeOptions({ whitelist: true, transform: true }), declaredTypes };
const lastStep = {
  ruleSources: [classValidatorRules()],
  validateHandlers: 'all',
  format: 'nest',
  declaredTypes,
} as const;
const [item, day] = [{ id: 1 }, '2030-01-02'];

describe.each([
  ['validationPipeOptions', preset],
  ['the adapter', lastStep],
])('declared types beside %s', (_, options) => {
  const serve = () => start({ ...options, strict: '0.3' }, { controllers: [Api] });

  it('refuse nothing that class-validator is told to take', async () => {
    const { post } = await serve();
    const absent = 'name age count role tags labels login plain code reason day item source items either'.split(' ');
    for (const value of [
      {},
      Object.fromEntries(absent.map((key) => [key, null])),
      { name: 'a', age: 1, role: 'admin', tags: ['a'], labels: ['a'], login: { token: 'a' }, plain: { size: 1 } },
      { day, until: day, days: [day], price: '1.50', anything: [1] },
      { item, source: item, byName: { a: item }, where: item, items: [item], either: item, untyped: [item] },
      { either: [item] },
    ]) {
      expect((await post('/dto', value)).body).toEqual({ value });
    }
    expect((await post('/partial', { age: null, source: item })).body).toEqual({ value: { age: null, source: item } });
  });

  it("enforce what the decorators leave open, and keep class-validator's messages for the rest", async () => {
    const { post } = await serve();
    const notWhole = 'id must be an integer number';
    for (const [value, message] of [
      [{ name: { any: 'thing' } }, 'name must be a string'],
      [{ age: 'old' }, 'age must be a number'],
      [{ role: 'root' }, 'role must be one of admin, guest'],
      [{ tags: [1] }, expect.stringMatching(/0\]? must be a string$/)],
      [{ labels: 'a' }, 'labels must be an array'],
      [{ login: { token: 1 } }, 'login.token must be a string'],
      [{ plain: { size: 'a' } }, 'plain.size must be a number'],
      [{ items: item }, 'items must be an array'],
      [{ name: 'x' }, 'reason should not be empty'],
      [{ count: 'a' }, 'count must be an integer number'],
      [{ rank: 'root' }, 'rank must be one of the following values: admin, guest'],
      [{ labels: [1] }, 'each value in labels must be a string'],
      [{ source: {} }, `source.${notWhole}`],
      [{ byName: { a: {} } }, expect.stringContaining(notWhole)],
      [{ where: {} }, `where.${notWhole}`],
      [{ either: {} }, `either.${notWhole}`],
      [{ either: [{}] }, `either.0.${notWhole}`],
      [{ untyped: [{}] }, `untyped.0.${notWhole}`],
    ]) {
      expect([value, (await post('/dto', value)).body.message]).toEqual([value, [message]]);
    }
  });

  it('enforce the type where the decorator that checks it does not run', async () => {
    const { post } = await start(options, { controllers: [Grouped] });
    const valid = { title: 'a', count: 0, role: 'admin', tags: ['a'], day, size: 1 };
    for (const value of [{}, valid, { title: null, size: '' }]) {
      expect((await post('/update', value)).body).toEqual({ value });
    }
    for (const [value, message] of [
      [{ title: { $ne: 1 } }, 'title must be a string'],
      [{ count: 'a' }, 'count must be a number'],
      [{ role: 'root' }, 'role must be one of admin, guest'],
      [{ tags: 'a' }, 'tags must be an array'],
      [{ tags: ['a', 1] }, expect.stringMatching(/1\]? must be a string$/)],
      [{ day: {} }, 'day must be a string'],
      [{ custom: {} }, 'custom must be a string'],
      [{ size: {} }, 'size must be a number'],
    ]) {
      expect([value, (await post('/update', value)).body.message]).toEqual([value, [message]]);
    }
    expect((await post('/create', { ...valid, role: 'root', tags: [1] })).body.message).toEqual([
      'role must be one of the following values: admin, guest',
      'each value in tags must be a string',
    ]);
  });

  it('take a missing, null or empty value under a @ValidateIf that is false', async () => {
    const { post } = await start(options, { controllers: [Grouped] });
    for (const empty of [undefined, null, '']) {
      const form = { end: empty, start: empty, seats: empty, tags: empty };
      expect((await post('/form', form)).body).toEqual({ value: expect.anything() });
    }
    const open = { open: true, end: '', start: '', seats: 1, tags: [] };
    expect((await post('/form', open)).body.message).toContainEqual(expect.stringMatching(/^end must be a/));
  });

  it('convert a query, and give a @Transform its text', async () => {
    const { post } = await serve();
    const filter = (text: string) => post(`/search?page=2&filter=${encodeURIComponent(text)}`);
    expect((await filter('{"id":1}')).body).toEqual({ value: { page: 2, filter: item } });
    expect([(await filter('{"id":"a"}')).status, (await filter('{')).status]).toEqual([400, 400]);
  });

  it('enforce interface bodies, lists, named values and enums', async () => {
    const { post } = await serve();
    expect((await post('/login', { token: 'a' })).body).toEqual({ value: { token: 'a' } });
    expect((await post('/items', [item])).body).toEqual({ value: [item] });
    expect((await post('/named/1?role=guest&ids=2')).body).toEqual({ value: { id: 1, role: 'guest', ids: [2] } });
    expect((await post('/paged')).body).toEqual({ value: 1 });
    expect((await post('/waived', { token: 1 })).status).toBe(201);
    for (const [path, body] of [
      ['/login', { token: {} }],
      ['/login'],
      ['/items', [{ id: 'a' }]],
      ['/items', item],
      ['/named/a'],
      ['/named/1?role=root'],
      ['/named/1?ids=a'],
    ] as [string, unknown?][]) {
      expect([path, (await post(path, body)).status]).toEqual([path, 400]);
    }
  });

  it('warn of a list of DTOs without @ValidateNested, and leave it as it was', async () => {
    const { post, warnings } = await start({ ...options, strict: true }, { controllers: [Lists] });
    expect(warnings).toEqual([expect.stringContaining('Add @ValidateNested() and @Type(() => Item)')]);
    expect((await post('/', { items: [{}] })).status).toBe(201);
  });
});

it("a validator of the user's still gets the text that the pipe gave it for a Date", async () => {
  const { post } = await start(preset, { controllers: [Api] });
  expect((await post('/dto', { custom: day })).body).toEqual({ value: { custom: day } });
});

describe('an argument that only its declared type takes from the pipe', () => {
  it('stays with the pipe, and says so, where checking it would stop a start under strict: true', async () => {
    const strict = await start({ ...preset, strict: true }, { controllers: [Loose] });
    expect(strict.warnings).toEqual([
      expect.stringMatching(/^Loose\.add\(value\): .* not enforced, because of Gap\.item/),
    ]);
    expect((await strict.post('/', [{ item }])).status).toBe(201);
    const { post } = await start(preset, { controllers: [Loose] });
    expect((await post('/', [{ item: 1 }])).status).toBe(400);
  });

  it('reaches its own pipes converted, and starts beside a local ValidationPipe', async () => {
    const { post, codes } = await start({ ...preset, strict: true }, { controllers: [Piped] });
    expect([(await post('/own?n=2')).body, codes]).toEqual([{ value: 4 }, ['pipe-transforms']]);
  });
});
