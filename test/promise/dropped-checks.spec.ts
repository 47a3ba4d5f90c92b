// The warnings about checks that look as if they ran, for handlers, services and the validator alike.
import { describe, expect, it } from '@jest/globals';
import * as mikroOrm from '@mikro-orm/core';
import { Body, Controller, createParamDecorator, Get, type ModuleMetadata, Post } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Exclude, Expose } from 'class-transformer';
import * as V from 'nestjs-method-validation';
import {
  Allow,
  Each,
  From,
  IsArray,
  IsString,
  NotBlank,
  NotEmpty,
  NotNull,
  Size,
  Valid,
} from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { ManyToOne } from 'typeorm';
import { type Declaration, dto, owner, serviceClass } from './ways.js';

const lines = (error) => error.problems.map(({ code, location }) => `${code} ${location}`);

/** What `strict: '0.3'` refuses. The application must start under `strict: true`, unless the mistake `isOld`. */
async function atStartUp(metadata: ModuleMetadata, options = {}, isOld = false): Promise<string[]> {
  const start = async (strict) => {
    const imports = [V.ValidationModule.forRoot({ ...options, strict })];
    const logger = { log() {}, error() {}, warn() {} };
    const module = await Test.createTestingModule({ ...metadata, imports })
      .setLogger(logger)
      .compile();
    await (await module.init()).close();
    return [];
  };
  if (!isOld) await start(true);
  return start('0.3').catch(lines);
}

const inService = (declared: Declaration, options?) => atStartUp({ providers: [serviceClass(declared)] }, options);
const inBody = (type, options?, isOld?) =>
  atStartUp({ controllers: [owner([type, Body()], {}, Controller(), [Post()])] }, options, isOld);

class Address {
  @NotBlank() city: string;
}

describe('ambiguous-size', () => {
  const short = Size({ max: 3 });

  it.each([[[short]], [[NotEmpty()]], [[short, Each(IsString())]], [[V.Not(short)]], [[V.AnyOf([short, V.Email()])]]])(
    'is given for an erased parameter or property of a service: %#',
    async (constraints) => {
      expect(await inService([Object, ...constraints])).toEqual(['ambiguous-size Owner.take(input)']);
      expect(await inService([dto({ tags: [Object, ...constraints] }), Valid()])).toEqual(['ambiguous-size Dto.tags']);
    },
  );

  it.each([
    [[Array, short]],
    [[Object, short, IsArray({ optional: true })]],
    [[Object, short, V.IsObject()]],
    [[Object, short, V.Keys(NotBlank())]],
    [[Object, short, V.Email()]],
    [[Object, short, V.AnyOf([IsString(), IsArray()])]],
    [[Object, V.Not(short), IsString()]],
    [[Object, short, Allow()]],
    [[Array, Each(short)]],
  ] as [Declaration][])('is not given where something says what is counted: %#', async (declared) =>
    expect(await inService(declared)).toEqual([]),
  );

  it('is given for a body, unless erased-type says it already', async () => {
    expect(await inBody(dto({ tags: [Object, short, Each(IsString())] }))).toEqual(['ambiguous-size Dto.tags']);
    expect(await inBody(dto({ tags: [Object, short] }), {}, true)).toEqual(['erased-type Dto.tags']);
  });
});

describe('excluded-property', () => {
  const adapted = { ruleSources: [classValidatorRules()] };
  const account = (...decorators) => dto({ password: [String, Size({ min: 8 }), ...decorators] });

  it('is given where input is bound', async () => {
    expect(await inBody(account(Exclude()), adapted)).toEqual(['excluded-property Dto.password']);
    const closed = dto(
      { name: [String, NotBlank(), Expose({ name: 'user_name' })], password: [String, NotBlank()] },
      undefined,
      Exclude(),
    );
    expect(await inBody(closed, adapted)).toEqual(['excluded-property Dto.password']);
  });

  it('is not given where nothing is dropped, or where that is meant', async () => {
    expect(await inBody(account(Exclude({ toPlainOnly: true })), adapted)).toEqual([]);
    expect(await inBody(account(Exclude(), Allow()), adapted)).toEqual([]);
    expect(await inBody(account(Exclude()), { ...adapted, bind: false })).toEqual([]);
    expect(await inService([account(Exclude()), Valid()], adapted)).toEqual([]);
  });
});

describe('missing-cascade', () => {
  const order = (...decorators) => dto({ address: [Address, NotNull(), ...decorators] });

  it("is a warning at any depth of a service's argument", async () => {
    const inner = order();
    expect(await inService([inner, Valid()])).toEqual(['missing-cascade Dto.address']);
    expect(await inService([dto({ orders: [Array, Valid(() => inner)] }), Valid()])).toEqual([
      'missing-cascade Dto.address',
    ]);
  });

  it('is one error in a body', async () =>
    expect(await inBody(order(), {}, true)).toEqual(['missing-cascade Dto.address']));

  it('is not given with @Valid or @Allow, for path rules, or for a relation', async () => {
    @mikroOrm.Entity()
    class Parcel {
      @NotNull() @mikroOrm.ManyToOne(() => Address) address: Address;
    }
    for (const type of [order(Valid()), order(Allow()), order(ManyToOne(() => Address)), Parcel]) {
      expect(await inService([type, Valid()])).toEqual([]);
    }
    expect(await inService([order(), V.Rules({ address: NotNull() })])).toEqual([]);
  });
});

describe('repeated-from', () => {
  it('is given for two keys in one class, and not for a subclass that renames', async () => {
    const twice = dto({ name: [String, From('first_name'), From('given_name'), Allow()] });
    expect(await inBody(twice)).toEqual(['repeated-from Dto.name']);
    const base = dto({ name: [String, From('first_name'), NotBlank()] });
    expect(await inBody(dto({ name: [String, From('given_name')] }, base))).toEqual([]);
  });
});

describe('a custom parameter decorator', () => {
  function application(...enhancers: ParameterDecorator[]) {
    const Home = createParamDecorator(() => new Address(), enhancers);
    @Controller()
    @V.Validated()
    class Checked {
      @Get('a') first(@Home() home: Address) {
        return home;
      }
      @Get('b') second(@Home() home: Address) {
        return home;
      }
    }
    @Controller('more')
    class Overriding extends Checked {
      @Get('a') override first(@Home() home: Address) {
        return home;
      }
    }
    @Controller('plain')
    class Unchecked {
      @Get() first(@Home() home: Address) {
        return home;
      }
    }
    return { controllers: [Checked, Overriding, Unchecked] };
  }

  it('is reported once, with a remedy that holds for all its uses', async () => {
    expect(await atStartUp(application(), {}, true)).toEqual(['unchecked-class Checked.first(home)']);
    expect(await atStartUp(application(Allow()))).toEqual([]);
  });
});

describe('outside a handler', () => {
  const forgetful = dto({ address: [Address, NotNull()] });
  const found = (check: (validator: V.RowValidator) => unknown) => {
    const attempt = async (strict) =>
      void (await check(V.createValidator({ strict, ruleSources: [classValidatorRules()] })));
    return attempt(true).then(() => attempt('0.3').catch(lines));
  };

  it('validate warns of a forgotten @Valid', async () =>
    expect(await found((validator) => validator.validate({}, { type: forgetful }))).toEqual([
      'missing-cascade Dto.address',
    ]));

  it.each([
    [forgetful, 'missing-cascade Dto.address'],
    [dto({ tags: [Object, NotEmpty(), Each(IsString())] }), 'ambiguous-size Dto.tags'],
    [dto({ name: [String, NotBlank(), Exclude()] }), 'excluded-property Dto.name'],
    [dto({ name: [String, From('a'), From('b')] }), 'repeated-from Dto.name'],
  ])('toStandardSchema and validateEach warn too: %#', async (type, line) => {
    expect(await found((validator) => V.toStandardSchema(type, { validator })['~standard'].validate({}))).toEqual([
      line,
    ]);
    expect(await found((validator) => validator.validateEach([], { type }))).toEqual([line]);
  });
});
