import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Body, Controller, DefaultValuePipe, Get, Param, Post, Query } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { Types } from 'mongoose';
import * as v from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { applyConstraints } from 'nestjs-method-validation/swagger';
import { valueTypes } from '../support/value-types.js';
import { adapters, compile, json, record, serve, type Served } from './support.js';

const hex = '507f1f77bcf86cd799439011';
const id = new Types.ObjectId(hex);

class Offer {
  @ApiProperty() @v.NotNull() shop: Types.ObjectId;
  @ApiProperty({ type: [Types.ObjectId], required: false }) @v.Valid(() => Types.ObjectId) goods?: Types.ObjectId[];
  @v.Min(1) price?: Decimal;
  @v.Future() until?: DateTime;
  @v.AnyOf([v.Valid(() => Types.ObjectId), v.IsBoolean()]) parent?: Types.ObjectId | boolean;
  @ApiProperty({ required: false }) @v.IsoDate() day?: Date;
  @v.IsoDateTime() sent?: Date;
}

@Controller()
@v.Validated()
class Offers {
  @Post() add(@Body() offer: Offer) {
    return record(offer);
  }
  @Get(':id') find(@Param('id') id: Types.ObjectId, @Query('max', new DefaultValuePipe('9')) max: Decimal) {
    return record(id, max);
  }
}

describe.each(Object.keys(adapters))('on %s', (adapter) => {
  let served: Served;
  beforeAll(async () => {
    served = await serve(adapter, {
      controllers: [Offers],
      options: { valueTypes, strict: true, unknownProperties: 'reject' },
    });
  });
  afterAll(() => served.app.close());
  const add = (fields: object) => served.send('/', json({ shop: hex, ...fields }));

  it('makes instances of strings and numbers', async () => {
    const [offer] = await add({ goods: [hex], price: 1.5, until: '2990-01-01T00:00:00Z', parent: hex });
    expect(offer).toMatchObject({ shop: id, goods: [id], price: new Decimal('1.5'), parent: id });
    expect(offer.until.toMillis()).toBe(Date.UTC(2990, 0, 1));
    expect(await add({ parent: false })).toEqual([{ shop: id, parent: false }]);
    expect(await served.send(`/${hex}?max=0.10`)).toEqual([id, new Decimal('0.1')]);
    expect(await served.send(`/${hex}`)).toEqual([id, new Decimal(9)]);
  });

  it.each([
    [{ shop: { $ne: null } }, 'shop: must be a valid ObjectId'],
    [{ shop: [hex] }, 'shop: must be a valid ObjectId'],
    [{ goods: [hex, 'x'] }, 'goods[1]: must be a valid ObjectId'],
    [{ price: '0.99999999999999999999' }, 'price: must be greater than or equal to 1'],
    ...['ten', 'NaN', 'Infinity', '1e999999999', true].map((price) => [{ price }, 'price: must be a valid Decimal']),
    [{ until: 'soon' }, 'until: must be a valid DateTime'],
    [{ until: '2000-01-01' }, 'until: must be a future date'],
    [{ day: '2030-12-31T00:00:00Z' }, 'day: must be a date such as 2030-12-31'],
    [{ sent: '2030-12-31' }, 'sent: must be a date and time such as 2030-12-31T23:59:00Z'],
  ] as [object, string][])('refuses %j', async (fields, line) => expect(await add(fields)).toEqual([`body ${line}`]));

  it('checks a parameter that has no constraint', async () =>
    expect(await served.send('/1?max=x')).toEqual([
      'path id: must be a valid ObjectId',
      'query max: must be a valid Decimal',
    ]));

  it('judges a Date by the text that the client sent', async () =>
    expect(await add({ day: '2030-12-31', sent: '2030-12-31T10:00:00+01:00' })).toEqual([
      { shop: id, day: new Date('2030-12-31'), sent: new Date('2030-12-31T09:00:00Z') },
    ]));

  it('publishes what a client sends', () => {
    const config = new DocumentBuilder().build();
    const { paths, components } = applyConstraints(served.app, SwaggerModule.createDocument(served.app, config)) as any;
    expect(components.schemas.Offer.properties).toMatchObject({
      shop: { type: 'string' },
      goods: { type: 'array', items: { type: 'string' } },
      price: { minimum: 1 },
      day: { type: 'string', format: 'date' },
    });
    expect(Object.keys(components.schemas).filter((name) => /ObjectId|Decimal/.test(name))).toEqual([]);
    expect(paths['/{id}'].get.parameters.find(({ name }) => name === 'id').schema).toEqual({ type: 'string' });
  });
});

it('are ours beside the options of a ValidationPipe', async () => {
  const options = { ...validationPipeOptions({ transform: true, whitelist: true }), valueTypes };
  const { app, send, request } = await serve('Express', { controllers: [Offers], options });
  const outcomes = [await send(`/${hex}?max=1`), await send('/', json({ shop: hex })), (await request('/1')).status];
  await app.close();
  expect(outcomes).toEqual([[id, new Decimal(1)], [{ shop: id }], 400]);
});

it('gives JSON Schema and Standard Schema the same reading', () => {
  const validator = v.createValidator({ valueTypes });
  expect((v.toJsonSchema(Offer, { validator }) as any).properties).toMatchObject({
    shop: { type: 'string' },
    price: { type: ['string', 'number', 'null'], minimum: 1 },
    day: { type: ['string', 'null'], format: 'date' },
  });
  expect(v.toStandardSchema(Offer, { validator })['~standard'].validate({ shop: hex })).toEqual({
    value: { shop: id },
  });
});

it('warns of a class that is neither a DTO nor a value type', async () => {
  class Lookup {
    @v.NotNull() id: Types.ObjectId;
    @v.Allow() meant: Types.ObjectId;
    @v.NotNull() bytes: Buffer;
  }
  @Controller()
  @v.Validated()
  class Lookups {
    @Post() find(@Body() lookup: Lookup, @Query('max') max: Decimal) {
      return [lookup, max];
    }
  }
  const starting = compile({ controllers: [Lookups] }, { strict: true }).then((module) => module.init());
  const { problems } = (await starting.catch((error) => error)) as v.ConstraintDeclarationError;
  expect(problems.map(({ code, location }) => `${code} ${location}`).sort()).toEqual([
    'unknown-class Lookup.id',
    'unknown-class Lookups.find(max)',
  ]);
});

describe('parse', () => {
  const verdictOf = (entry, value: unknown) => {
    class Holder {
      @v.Valid(() => entry.type) value: unknown;
    }
    const seen: unknown[] = [];
    const parse = (input) => (seen.push(input), entry.parse(input));
    const schema = v.toStandardSchema(Holder, { valueTypes: [{ ...entry, parse }] });
    const { issues } = schema['~standard'].validate({ value }) as any;
    return `${seen.length > 0 ? 'parsed' : 'not parsed'}, ${issues?.[0].code ?? 'valid'}`;
  };
  class Text {}
  const [decimal, text] = [valueTypes![1], { type: Text, parse: () => new Text() }];

  it('gets no long number, whichever class reads it', () => {
    expect(verdictOf(decimal, '1'.repeat(1000))).toBe('parsed, valid');
    expect(verdictOf(decimal, 'z'.repeat(1001))).toBe('not parsed, Type');
    for (const long of [`0x${'f'.repeat(99_000)}`, `-1.${'1'.repeat(1000)}e5`]) {
      expect([verdictOf(decimal, long), verdictOf(text, long)]).toEqual(['not parsed, Type', 'not parsed, Type']);
    }
  });

  it('gets other text up to maxLength, which also lifts the limit for numbers', () => {
    expect(verdictOf(text, 'z'.repeat(99_000))).toBe('parsed, valid');
    expect(verdictOf({ ...text, maxLength: 3 }, 'abc')).toBe('parsed, valid');
    expect(verdictOf({ ...text, maxLength: 3 }, 'abcd')).toBe('not parsed, Type');
    expect(() => verdictOf({ ...text, maxLength: NaN }, 'a')).toThrow('valueTypes[0].maxLength');
    expect(verdictOf({ ...decimal, maxLength: 2000 }, `0.${'1'.repeat(1998)}`)).toBe('parsed, valid');
  });

  it('may give an invalid date, which is refused without unwrap too', () => {
    class Day extends Date {}
    for (const entry of [
      { ...valueTypes![2], unwrap: undefined },
      { type: Day, parse: (input) => new Day(input) },
    ]) {
      expect([verdictOf(entry, 'soon'), verdictOf(entry, '2030-01-01')]).toEqual(['parsed, Type', 'parsed, valid']);
    }
  });

  it('may give an instance whose valueOf throws, as those of Temporal do', () => {
    class Instant {
      valueOf() {
        throw new TypeError('Use compare()');
      }
    }
    expect(verdictOf({ type: Instant, parse: () => new Instant() }, 'now')).toBe('parsed, valid');
  });
});
