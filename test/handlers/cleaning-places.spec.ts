import { expect, it } from '@jest/globals';
import { Controller, Get, Injectable, Query, Req } from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { compile, record, serve } from './support.js';

const Login = v.defineConstraint({ name: 'Login', composedOf: [v.Trim(), v.LowerCase(), v.Email()] });

it("cleans a handler's arguments, and leaves those of a service that shares a composition", async () => {
  @Injectable()
  @v.Validated()
  class Users {
    find(@Login() login: string) {
      return login;
    }
  }
  @Controller()
  @v.Validated()
  class Search {
    @Get() find(@Query('login') @Login() login: string, @Query('n') @v.Trim() @v.EmptyAs(undefined) n: number = 3) {
      return record(login, n);
    }
  }
  const { app, send } = await serve('Fastify', { controllers: [Search], providers: [Users] });
  try {
    expect(await send('/?login=+Ada@example.com&n=+')).toEqual(['ada@example.com', 3]);
    expect(app.get(Users).find('Ada@example.com')).toBe('Ada@example.com');
    app.get(Search).find('Ada@example.com', 1);
  } finally {
    await app.close();
  }
});

it('refuses a cleaning decorator that would never run', async () => {
  @Injectable()
  @v.Validated()
  class Users {
    rename(@v.Trim() _name: string) {}
    tag(@v.Each(v.LowerCase()) _tags: string[]) {}
    @v.Returns(v.UpperCase()) name() {}
  }
  @Controller()
  @v.Validated()
  class Search {
    @Get('a') renamed(@Query('n') @v.From('m') _n: string) {}
    @Get('b') request(@Req() @v.Trim() _request: unknown) {}
    @Get('c') @v.Validated({ bind: false }) unbound(@Query('n') @v.Split() _n: string[]) {}
  }
  expect(() => new Users().rename(' a')).toThrow('@Trim would never run');
  const start = async () => (await compile({ controllers: [Search], providers: [Users] })).init();
  const { problems } = await start().catch((error) => error);
  expect(problems.map(({ location, problem }) => `${location} ${problem.split(' ')[0]}`).sort()).toEqual([
    'Search.renamed(_n) @From',
    'Search.request(_request) @Trim',
    'Search.unbound(_n) @Split',
    'Users.name (return value) @UpperCase',
    'Users.rename(_name) @Trim',
    'Users.tag(_tags) @LowerCase',
  ]);
});
