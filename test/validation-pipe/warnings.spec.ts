import { describe, expect, it } from '@jest/globals';
import { Body, DefaultValuePipe, Injectable, Scope, UsePipes, ValidationPipe } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Allow, IsString, SkipValidation, Valid, Validated } from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { echo, start } from './support.js';

class Profile {
  @Transform(({ value }) => value.trim()) @cv.IsEmail() email: string;
}
const adapted = { ruleSources: [classValidatorRules()] };
const external = { ruleSources: [classValidatorRules({ transforms: 'external' })] };
const toInstances = { transform: (value, { metatype }) => plainToInstance(metatype, value) };
const withGlobal = (pipe: object) => ({ prepare: (app) => app.useGlobalPipes(pipe) });

describe('a class-validator DTO with the adapter', () => {
  it.each([Body(), Body(new DefaultValuePipe({}))])('is reported with neither a pipe nor @Validated', async (body) => {
    expect((await start(adapted, echo(Profile, [body]))).warnings).toEqual([
      expect.stringMatching(/^Echo\.take: it takes Profile, whose rules neither.*\[unvalidated-handler\]$/),
    ]);
  });

  @Injectable({ scope: Scope.REQUEST })
  class PerRequest extends ValidationPipe {}

  it.each<[string, () => object]>([
    ['@Validated', () => echo(Profile, [Body()], Validated())],
    ['@SkipValidation', () => echo(Profile, [Body()], SkipValidation())],
    ['a pipe of its own', () => echo(Profile, [Body(ValidationPipe)])],
    ['@UsePipes', () => echo(Profile, [Body()], UsePipes(new ValidationPipe()))],
    ['a global pipe', () => ({ ...echo(Profile, [Body()]), ...withGlobal(new ValidationPipe()) })],
    [
      'a request-scoped one',
      () => ({ ...echo(Profile, [Body()]), providers: [{ provide: APP_PIPE, useClass: PerRequest }] }),
    ],
  ])('is not reported with %s', async (_, setup) => {
    expect((await start(adapted, setup())).codes).toEqual([]);
  });
});

describe("transforms: 'external'", () => {
  const profiles = (...more: ParameterDecorator[]) => echo(Profile, [Body(), ...more], Validated());

  it('is reported where no pipe transforms', async () => {
    expect((await start(external, profiles())).warnings).toEqual([
      expect.stringMatching(/^Echo\.take \(Profile\): no pipe applies class-transformer's @Transform on email/),
    ]);
    expect((await start(external, { ...profiles(), ...withGlobal(new ValidationPipe()) })).codes).toEqual([
      'transforms-not-run',
    ]);
    expect((await start(external, profiles(Allow()))).codes).toEqual([]);
  });

  it.each([external, adapted])("keeps 'strip' behind a plainToInstance pipe", async (options) => {
    const { post, codes } = await start(
      { ...options, unknownProperties: 'strip' },
      { ...profiles(), ...withGlobal(toInstances) },
    );
    expect((await post('/', { email: ' a@b.co', role: 'admin' })).body).toEqual({ value: { email: 'a@b.co' } });
    expect(codes).toEqual([]);
  });
});

describe("class-transformer's decorators without the adapter", () => {
  class Name {
    @IsString() first: string;
  }
  function nestedWith(decorator: PropertyDecorator) {
    class Inner {
      @Valid(() => Name) name: Name;
    }
    decorator(Inner.prototype, 'name');
    class Outer {
      @Valid(() => Inner) inner: Inner;
    }
    return echo(Outer, [Body()], Validated());
  }

  it.each<[string, PropertyDecorator]>([
    ['@Transform', Transform(({ value }) => value)],
    ['@Type', Type(() => Number)],
    ['@Exclude', Exclude()],
    ['@Expose', Expose({ name: 'other' })],
  ])('get a warning at any depth: %s', async (name, decorator) => {
    expect((await start({}, nestedWith(decorator))).warnings).toEqual([
      expect.stringContaining(`Echo.take (Inner): no pipe applies class-transformer's ${name} on name`),
    ]);
    expect((await start({}, { ...nestedWith(decorator), ...withGlobal(toInstances) })).codes).toEqual([]);
  });

  it.each([Expose(), Exclude({ toPlainOnly: true }), Type(() => Name)])(
    'get none if input does not need them',
    async (decorator) => {
      expect((await start({}, nestedWith(decorator))).codes).toEqual([]);
    },
  );
});
