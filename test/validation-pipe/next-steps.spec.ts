import { describe, expect, it } from '@jest/globals';
import { Body, Controller, Injectable, ParseArrayPipe, Post, Query, UsePipes, ValidationPipe } from '@nestjs/common';
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation';
import { classValidatorRules, validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { echo, start } from './support.js';

const usual = { whitelist: true, transform: true };
const preset = (options = {}, adapter = {}) => validationPipeOptions({ ...usual, ...options }, adapter);
const lastStep = (adapter = {}): v.ValidationModuleOptions => ({
  ruleSources: [classValidatorRules(adapter)],
  validateHandlers: 'all',
  unknownProperties: { input: 'strip' },
  format: 'nest',
});

class Owner {
  @cv.IsString() name: string;
}
class Cat {
  @cv.IsInt() lives: number;
}
class Note {
  text: string;
}

function dtoWith(emitted: unknown, ...decorators: PropertyDecorator[]) {
  class Dto {
    @cv.IsOptional() @cv.IsString() title: string;
  }
  Reflect.defineMetadata('design:type', emitted, Dto.prototype, 'part');
  for (const decorator of decorators) decorator(Dto.prototype, 'part');
  return Dto;
}

/** A handler that passes its DTO to a `@Validated` service. */
function throughService(type: any) {
  @Injectable()
  @v.Validated()
  class Store {
    save(@v.Valid(() => type) value: unknown) {
      return { value };
    }
  }
  @Controller()
  class Routes {
    constructor(private readonly store: Store) {}
    @Post() take(@Body() value: unknown) {
      return this.store.save(value);
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Routes.prototype, 'take');
  return { controllers: [Routes], providers: [Store] };
}

/** The steps of the manual, for one DTO. */
function stepsOf(type: any, adapter = {}): [v.ValidationModuleOptions, object][] {
  class Mixed extends type {
    @v.IsInteger({ optional: true }) page?: number;
  }
  return [
    [preset({}, adapter), echo(type, [Body()])],
    [preset({}, adapter), throughService(type)],
    [preset({}, adapter), echo(Mixed, [Body()])],
    [lastStep(adapter), echo(type, [Body()])],
  ];
}

/** Every step gives the status and the value that Nest's pipe gives. It returns each step's warnings. */
async function agreesWithPipe(type: unknown, parts: unknown[], adapter = {}) {
  const pipe = await start(undefined, {
    ...echo(type, [Body()]),
    prepare: (app) => app.useGlobalPipes(new ValidationPipe(usual)),
  });
  const warnings: string[][] = [];
  for (const [step, [options, setup]] of stepsOf(type, adapter).entries()) {
    const server = await start(options, setup);
    for (const part of parts) {
      const [ours, theirs] = [await server.post('/', { part }), await pipe.post('/', { part })];
      expect([step, part, ours.status, ours.body.value]).toEqual([step, part, theirs.status, theirs.body.value]);
    }
    warnings.push(server.warnings);
  }
  return warnings;
}

const objects = [{ name: 'a' }, { name: 1 }, { name: 'a', admin: true }];
const lists = objects.map((object) => [object]);

describe('what is a warning under the preset', () => {
  const byInput = Type((options) => (options?.object.part.lives === undefined ? Owner : Cat));

  it.each<[string, unknown, PropertyDecorator[], unknown[]]>([
    ['Add @ValidateNested(), or', Owner, [cv.IsObject(), Type(() => Owner)], objects],
    ['Add @ValidateNested(), or', Array, [cv.IsArray(), Type(() => Owner)], lists],
    ['Add @ValidateNested() and @Type(() => Owner)', Owner, [cv.IsObject()], objects],
    ['Add @ValidateNested() and @Type(() => Owner)', Owner, [cv.IsObject(), Type(() => Object)], objects],
    ['Add @Type(() => Item)', Array, [cv.ValidateNested({ each: true })], [...lists, ['a']]],
    ['Add @Type(() => Item)', Object, [cv.ValidateNested()], [...objects, ...lists, 'a']],
    ['@ValidateNested cascades into Note', Note, [cv.ValidateNested(), Type(() => Note)], [{ text: 'a' }, 'a']],
    [
      'picks a class from the input',
      Object,
      [cv.ValidateNested(), byInput],
      [...objects, { lives: 9, x: 1 }, { lives: 'a' }],
    ],
    ['Mark it @ValidatorConstraint()', String, [cv.Validate(class Unmarked {})], ['a']],
    ['@ValidatePromise is not supported', String, [cv.ValidatePromise(), cv.IsString()], ['a', 1]],
  ])('stays one in every step, with the same answers: %s', async (text, emitted, decorators, parts) => {
    const warnings = await agreesWithPipe(dtoWith(emitted, ...decorators), parts);
    for (const step of warnings) expect(step).toContainEqual(expect.stringContaining(text));
  });

  it("does not stop a service that started under strict: true, where only a handler's DTO was an error", async () => {
    const type = dtoWith(Owner, cv.IsObject({ groups: ['default'] }));
    const { providers } = throughService(type);
    expect((await start({ ...lastStep(), strict: true }, { providers })).codes).toEqual(['pipe-only-declaration']);
    const grouped = throughService(dtoWith(Object, cv.IsString({ groups: ['default'] })));
    expect((await start({ ...lastStep(), strict: true }, grouped)).codes).toEqual([]);
  });

  it('is found beneath classes that have no mistake, and in a cycle', async () => {
    const inner = dtoWith(Owner, cv.IsObject());
    const middle = dtoWith(
      Object,
      cv.ValidateNested(),
      Type(() => inner),
    );
    const outer = dtoWith(
      Array,
      cv.ValidateNested({ each: true }),
      Type(() => middle),
    );
    for (const decorator of [cv.ValidateNested(), Type(() => outer)]) decorator(middle.prototype, 'back');
    expect((await start(preset(), echo(outer, [Body()]))).warnings).toEqual([
      expect.stringContaining('Dto.part: it holds the class Owner'),
    ]);
  });

  it('includes a validator that is registered on the class, which still runs', async () => {
    const type = dtoWith(String, cv.IsString());
    const validator = { validate: (_: unknown, { object }: any) => object.part !== 'taken' };
    cv.registerDecorator({ name: 'isFree', target: type, propertyName: undefined as never, validator });
    for (const step of await agreesWithPipe(type, ['a', 'taken'])) {
      expect(step).toEqual([expect.stringContaining('[pipe-only-declaration]')]);
    }
  });

  it('is an error under strict in every step, and for the adapter on chosen handlers', async () => {
    const type = dtoWith(
      Owner,
      cv.IsObject(),
      Type(() => Owner),
    );
    for (const [options, setup] of stepsOf(type)) {
      await expect(start({ ...options, strict: true }, setup)).rejects.toThrow('[pipe-only-declaration]');
    }
    await expect(start({ ruleSources: [classValidatorRules()] }, throughService(type))).rejects.toThrow(
      '[foreign-decorator]',
    );
  });

  it.each<[string, unknown, PropertyDecorator[]]>([
    ['both decorators', Owner, [cv.IsObject(), cv.ValidateNested(), Type(() => Owner)]],
    ["class-validator's @Allow()", Owner, [cv.IsOptional(), Type(() => Owner), cv.Allow()]],
    ['our @Allow()', Owner, [cv.IsOptional(), Type(() => Owner), v.Allow()]],
    ['@Allow() without @Type', Owner, [cv.IsObject(), cv.Allow()]],
    ['@Allow() on a list with no class', Array, [cv.ValidateNested({ each: true }), cv.Allow()]],
    ['@Allow() in place of @ValidateNested()', Note, [cv.Allow(), Type(() => Note)]],
    ['@Allow() beside a @Type that reads the input', Object, [cv.ValidateNested(), byInput, cv.Allow()]],
  ])('goes away in every step with its remedy: %s', async (_, emitted, decorators) => {
    for (const [options, setup] of stepsOf(dtoWith(emitted, ...decorators))) {
      expect((await start(options, setup)).warnings).toEqual([]);
    }
  });
});

describe('what class-transformer allows needs no warning', () => {
  it('a @Type function with an unused parameter', async () => {
    const type = dtoWith(
      Array,
      cv.ValidateNested({ each: true }),
      Type((_type) => Owner),
    );
    expect((await agreesWithPipe(type, lists)).flat()).toEqual([]);
  });

  it('variants that do not extend their base', async () => {
    const discriminator = { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] };
    const type = dtoWith(
      Object,
      cv.ValidateNested(),
      Type(() => Owner, { discriminator }),
    );
    for (const [options, setup] of stepsOf(type)) {
      const { post, warnings } = await start(options, setup);
      expect((await post('/', { part: { kind: 'cat', lives: 9 } })).body.value.part).toMatchObject({ lives: 9 });
      expect([(await post('/', { part: { kind: 'cat', lives: 'a' } })).status, warnings]).toEqual([400, []]);
    }
  });
});

describe('@ValidateNested({ each: true })', () => {
  const each = (emitted: unknown, ...more: PropertyDecorator[]) =>
    dtoWith(
      emitted,
      cv.ValidateNested({ each: true }),
      Type(() => Owner),
      ...more,
    );

  it('takes one object where the type or @IsObject() says so', async () => {
    for (const type of [each(Owner), each(Object, cv.IsObject())]) {
      expect((await agreesWithPipe(type, [...objects, 'a', null])).flat()).toEqual([]);
    }
  });

  it('takes one object or a list on an erased type under eachTakesObject', async () => {
    const parts = [...objects, ...lists, [], {}, [null], 'a', null, undefined];
    expect((await agreesWithPipe(each(Object), parts, { eachTakesObject: true })).flat()).toEqual([]);
  });

  it('otherwise takes only a list there, and says so wherever the pipe would not check it', async () => {
    const [byPipe, ...later] = await agreesWithPipe(each(Object), lists);
    expect(byPipe).toEqual([]);
    for (const step of later) expect(step).toEqual([expect.stringMatching(/eachTakesObject.*\[erased-nested\]/)]);
    const { post } = await start({ ...lastStep(), strict: true }, echo(each(Object), [Body()]));
    expect((await post('/', { part: { name: 'a' } })).body.message).toEqual(['part must be an array']);
    expect((await agreesWithPipe(each(Object, cv.IsArray()), [...objects, ...lists])).flat()).toEqual([]);
  });
});

describe('a @Transform on JSON in a query', () => {
  const owner = JSON.stringify({ name: 'a' });
  const tolerant = (text: string) => {
    try {
      return JSON.parse(text);
    } catch {
      return undefined;
    }
  };

  it.each<[string, unknown, (value: any) => unknown, string, unknown]>([
    ['gets the text', Owner, (value) => plainToInstance(Owner, JSON.parse(value)), owner, { name: 'a' }],
    ['gets it although it would swallow an object', Owner, tolerant, owner, { name: 'a' }],
    ['gets the text of a list', Array, JSON.parse, `[${owner}]`, [{ name: 'a' }]],
    [
      'gets the object if it reads a property',
      Owner,
      (value) => ({ name: value.name.repeat(2) }),
      owner,
      { name: 'aa' },
    ],
    ['gets the object if it spreads it', Owner, (value) => ({ ...value }), owner, { name: 'a' }],
    ['gets the list if it wraps text', Array, (value) => [value].flat(), `[${owner}]`, [{ name: 'a' }]],
  ])('%s', async (_, emitted, transform, text, part) => {
    const type = dtoWith(
      emitted,
      Transform(({ value }) => transform(value)),
      cv.ValidateNested(),
      Type(() => Owner),
    );
    const { post } = await start(lastStep(), echo(type, [Query()]));
    expect((await post(`/?part=${encodeURIComponent(text)}`)).body).toEqual({ value: { part } });
    expect((await post(`/?part=${encodeURIComponent(text.replace('"a"', '1'))}`)).status).toBe(400);
  });
});

describe('a body that is no class', () => {
  it.each([
    [Array, 'unchecked-members'],
    [Object, 'erased-type'],
  ])('is a new warning under the preset, and a warning in the last step: %p', async (type, code) => {
    expect((await start({ ...preset(), strict: true }, echo(type, [Body()]))).codes).toEqual([code]);
    await expect(start({ ...preset(), strict: '0.3' }, echo(type, [Body()]))).rejects.toThrow('Echo.take(value)');
    expect((await start(preset(), echo(type, [Body()], v.Validated()))).codes).toEqual([code]);
    expect((await start(lastStep(), echo(type, [Body()]))).codes).toEqual([code]);
  });

  it.each<[unknown, ParameterDecorator, unknown]>([
    [Array, v.Valid(() => Owner), [{ name: 1 }]],
    [Array, v.Each(v.IsString()), [1]],
    [Object, v.Valid(() => Owner), { name: 1 }],
  ])('is checked once it has the remedy: %p', async (type, remedy, body) => {
    const { post, codes } = await start(preset(), echo(type, [Body(), remedy]));
    expect([codes, (await post('/', body)).status]).toEqual([[], 400]);
  });

  it('is no warning with @Allow(), @SkipValidation() or a pipe that may check it', async () => {
    const own = { transform: (value: unknown) => value };
    for (const setup of [
      echo(Array, [Body(), v.Allow()]),
      echo(Object, [Body()], v.SkipValidation()),
      echo(Array, [Body(new ParseArrayPipe({ items: Owner }))]),
      echo(Object, [Body(own)]),
      echo(Object, [Body()], UsePipes(own)),
      echo(Object, [Query('page')]),
    ]) {
      expect((await start(preset(), setup)).codes).toEqual([]);
    }
  });
});

it('forbidNonWhitelisted concerns input alone', async () => {
  const setup = throughService(Owner);
  const { app, post } = await start(preset({ forbidNonWhitelisted: true }), setup);
  const wider = { name: 'a', id: 1 };
  expect(app.get(setup.providers[0]).save(wider)).toEqual({ value: wider });
  expect((await post('/', wider)).body.message).toEqual(['property id should not exist']);
});
