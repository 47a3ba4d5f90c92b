// The ways in which a handler receives a client's input. `Object` is what tsc emits for an interface or a union,
// `Function` for a class from `import type`, and undefined for one in an import cycle.
import { describe } from '@jest/globals';
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Param,
  ParseArrayPipe,
  ParseIntPipe,
  Query,
  ValidationPipe,
} from '@nestjs/common';
import { Field, InputType, Int } from '@nestjs/graphql';
import { MessagePattern } from '@nestjs/microservices';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as V from 'nestjs-method-validation';
import {
  Allow,
  Each,
  IsInteger,
  IsString,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Size,
  Valid,
} from 'nestjs-method-validation';
import { classValidatorRules, validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { z } from 'zod';
import { enforced, meant, refused, warned } from './verdicts.js';
import {
  body,
  consumer,
  dto,
  field,
  form,
  gateway,
  headers,
  job,
  json,
  message,
  path,
  query,
  received,
  resolver,
  route,
  search,
  wholeQuery,
} from './ways.js';

class User {
  @NotBlank() name: string;
}
class Page {
  @Max(50) size: number = 10;
}
class Bare {}

const [blank, ada] = [{ name: '' }, { name: 'Ada' }];
const users = [blank, ada] as const;
const lists = [[blank], [ada]] as const;
const extra = [{ ...ada, admin: true }, ada] as const;
const within = (key: string, [bad, good]: readonly unknown[]) => [{ [key]: bad }, { [key]: good }] as const;
const user = Valid(() => User);
const rejecting = { options: { unknownProperties: 'reject' } } as const;
const stripping = { options: { unknownProperties: 'strip' } } as const;
const passOn = { transform: (value) => value };

describe('a body', () => {
  enforced('a class', body([User]), users);
  enforced('a class, when none is sent', body([User]), [undefined, ada]);
  enforced('a class, when a list is sent', body([User]), [[ada], ada]);
  enforced('a subclass', body([class extends User {}]), users);
  enforced('PartialOf', body([V.PartialOf(User)]), [blank, {}]);
  enforced('PickOf', body([V.PickOf(User, ['name'])]), users);
  enforced('Mixin', body([V.Mixin(Page, User)]), users);
  enforced('a form', form([Page]), ['size=51', 'size=5']);
  enforced('a class behind a pipe', json([User, Body(passOn)]), users);
  enforced('one field of it', json([Number, Body('age')]), [{ age: '5' }, { age: 5 }]);
  enforced('Rules on an interface', body([Object, V.Rules({ name: NotBlank() })]), users);
  enforced('a schema on an interface', body([Object, V.Conforms(z.object({ name: z.string().min(1) }))]), users);
  enforced('variants', body([Object, Valid({ discriminator: { property: 'kind', types: { user: User } } })]), [
    { kind: 'user' },
    { kind: 'user', ...ada },
  ]);
  enforced("unknown keys under 'reject'", body([User], rejecting), extra);
  enforced("validateHandlers: 'all'", body([User], { onClass: [], options: { validateHandlers: 'all' } }), users);
  enforced('bind: false', body([User], { options: { bind: false } }), users);

  for (const [name, emitted] of Object.entries({
    'an interface': Object,
    'import type': Function,
    'an import cycle': undefined,
  })) {
    warned(name, 'erased-type', body([emitted]), body([emitted, user]), users);
  }
  warned('erased, beside NotNull', 'erased-type', body([Object, NotNull()]), body([Object, NotNull(), user]), users);
  warned(
    'erased, behind a pipe',
    'erased-type',
    json([Object, Body(passOn)]),
    json([Object, user, Body(passOn)]),
    users,
  );
  warned('erased, without binding', 'erased-type', body([Object], { options: { bind: false } }), body([User]), users);
  warned(
    'an erased field',
    'erased-type',
    json([Object, Body('user')]),
    json([User, Body('user')]),
    within('user', users),
  );
  warned(
    'an erased path of Rules',
    'erased-type',
    body([Object, V.Rules({ name: NotNull() })]),
    body([Object, V.Rules({ name: IsString() })]),
    [{ name: 5 }, ada],
  );
  warned(
    "a class without rules under 'reject'",
    'class-without-rules',
    body([Bare], rejecting),
    body([dto({ name: [String, Allow()] })], rejecting),
    extra,
  );
  warned(
    "a class without rules under 'strip'",
    'class-without-rules',
    body([Bare], stripping),
    body([User], stripping),
    users,
  );
  warned(
    'a list behind ParseArrayPipe',
    'unchecked-class',
    json([Array, Body(new ParseArrayPipe({ items: User }))]),
    json([Array, user, Body(new ParseArrayPipe({ items: User }))]),
    lists,
  );
  warned(
    'a list behind a pipe',
    'unchecked-members',
    json([Array, Body(passOn)]),
    json([Array, user, Body(passOn)]),
    lists,
  );
  warned('a map', 'unchecked-members', body([Map]), body([Map, user]), within('key', users));
  warned(
    'a global pipe with whitelist',
    'pipe-whitelists',
    body([User], { prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true })) }),
    body([User], { prepare: (app) => app.useGlobalPipes(new ValidationPipe()) }),
    users,
  );

  refused('a class without @Validated', /without @Validated/, body([User], { onClass: [] }), body([User]), users);
  refused('a list', /no rule covers its elements/, body([Array]), body([Array, user]), lists);
  refused('a set', /no rule covers its elements/, body([Set]), body([Set, user]), lists);
  refused('a bare @Valid on an interface', /cannot see a class/, body([Object, Valid()]), body([Object, user]), users);
  refused('@Valid on a class without rules', /has no constraints/, body([Bare, Valid()]), body([User, Valid()]), users);

  meant('@Allow on an interface', body([Object, Allow()]), blank);
  meant('@Allow on a list', body([Array, Allow()]), [5]);
  meant('@Allow on a class without rules', body([Bare, Allow()], rejecting), blank);
  meant('@IsObject on a record', body([Object, V.IsObject()]), blank);
  meant('a class without rules, while unknown keys are kept', body([Bare]), blank);
  meant('@SkipValidation', body([User], { onClass: [V.SkipValidation()] }), blank);
});

describe('a property', () => {
  const lostInside = dto({ lead: [Object, NotNull()] });
  const namedInside = dto({ lead: [Object, user] });
  const variant = (type) => Valid({ discriminator: { property: 'kind', types: { a: type } } });

  enforced('a string', field([String, NotNull()]), [5, 'five']);
  enforced('a date', field([Date, NotNull()]), ['soon', '2030-01-01']);
  enforced('a class', field([User, Valid()]), users);
  enforced('a list of classes', field([Array, user]), lists);
  enforced('a list of lists', field([Array, Each(Each(user))]), [[[blank]], [[ada]]]);
  enforced('a record', field([Object, Each(IsInteger())]), [{ a: 'x' }, { a: 1 }]);
  enforced('a nullable list', field([Object, V.IsArray({ optional: true }), user]), lists);
  enforced('a nullable number with a bound', field([Object, Min(1)]), ['5', 5]);
  enforced('a nullable string with a format', field([Object, V.Email()]), [['a@example.com'], 'a@example.com']);
  enforced('a union of literals', field([Object, V.OneOf([1, 'all'])]), [{}, 'all']);
  enforced('a union', field([Object, V.AnyOf([IsString(), user])]), users);
  enforced('a list with a check of its own', field([Array, V.Assert((list: User[]) => list[0].name !== '')]), lists);
  enforced('import type, with its class named', field([Function, NotNull(), user]), users);
  enforced('a cleaned string', field([String, V.Trim(), NotEmpty()]), [' ', ' a ']);
  enforced("nested unknown keys under 'reject'", field([User, Valid()], rejecting), extra);
  enforced(
    "another library's decorator alone under 'reject'",
    body([dto({ lead: [User, ApiProperty()] }, User)], rejecting),
    [{ ...ada, lead: blank }, ada],
  );

  for (const [name, emitted] of Object.entries({
    'a nullable object': Object,
    'import type': Function,
    'an import cycle': undefined,
  })) {
    warned(name, 'erased-type', field([emitted, NotNull()]), field([emitted, user]), users);
  }
  warned(
    'a nullable string with a size',
    'erased-type',
    field([Object, Size({ max: 9 })]),
    field([Object, V.Length({ max: 9 })]),
    [['a'], 'a'],
  );
  warned('a nullable list', 'erased-type', field([Object, NotEmpty()]), field([Object, V.IsArray(), user]), lists);
  warned('erased, and only sensitive', 'erased-type', field([Object, V.Sensitive()]), field([String, V.Sensitive()]), [
    5,
    'five',
  ]);
  warned('erased, and only trimmed', 'erased-type', field([Object, V.Trim()]), field([String, V.Trim()]), [5, 'five']);
  warned(
    'erased, under Not',
    'erased-type',
    field([Object, V.Not(V.OneOf(['root']))]),
    field([String, V.Not(V.OneOf(['root']))]),
    [{}, 'ada'],
  );
  warned(
    'an alternative that takes anything',
    'erased-type',
    field([Object, V.AnyOf([IsString(), NotNull()])]),
    field([Object, V.AnyOf([IsString(), user])]),
    users,
  );
  warned(
    'erased, two classes down',
    'erased-type',
    field([Array, Valid(() => lostInside)]),
    field([Array, Valid(() => namedInside)]),
    [[{ lead: blank }], [{ lead: ada }]],
  );
  warned(
    'erased, in a variant',
    'erased-type',
    field([Object, variant(lostInside)]),
    field([Object, variant(namedInside)]),
    [
      { kind: 'a', lead: blank },
      { kind: 'a', lead: ada },
    ],
  );
  warned(
    'a list with a size',
    'unchecked-members',
    field([Array, NotEmpty()]),
    field([Array, NotEmpty(), user]),
    lists,
  );
  warned(
    'a list of present members',
    'unchecked-members',
    field([Array, Each(NotNull())]),
    field([Array, Each(IsString())]),
    [[5], ['five']],
  );
  warned(
    'a list of unique members',
    'unchecked-members',
    field([Array, V.UniqueElements()]),
    field([Array, V.UniqueElements(), Each(IsString())]),
    [[5], ['five']],
  );
  warned('a list of lists', 'unchecked-members', field([Array, Each(V.IsArray())]), field([Array, Each(Each(user))]), [
    [[blank]],
    [[ada]],
  ]);
  warned('a set', 'unchecked-members', field([Set, NotNull()]), field([Set, user]), lists);
  warned(
    'a record with rules for its keys',
    'unchecked-members',
    field([Object, V.Keys(NotBlank())]),
    field([Object, V.Keys(NotBlank()), Each(user)]),
    within('key', users),
  );
  warned(
    "a class without rules under 'reject'",
    'class-without-rules',
    field([Bare, NotNull()], rejecting),
    field([User, Valid()], rejecting),
    extra,
  );
  warned(
    'a class with only @ApiProperty',
    'unchecked-class',
    body([dto({ lead: [User, ApiProperty()] }, Page)]),
    body([namedInside]),
    within('lead', users),
  );
  warned(
    'the same in a class without rules',
    'unchecked-class',
    body([dto({ lead: [User, ApiProperty()] })]),
    body([namedInside]),
    within('lead', users),
  );
  warned(
    'a list that @ApiProperty names',
    'unchecked-class',
    body([dto({ all: [Array, ApiProperty({ type: () => [User] })] }, Page)]),
    body([dto({ all: [Array, user] })]),
    within('all', lists),
  );
  class Owned extends Page {
    @Reflect.metadata('relation', true) lead: User;
  }
  warned(
    "a class with only an ORM's decorator",
    'unchecked-class',
    body([Owned]),
    body([namedInside]),
    within('lead', users),
  );

  refused(
    'a class without @Valid',
    /holds the class User/,
    field([User, NotNull()]),
    field([User, NotNull(), Valid()]),
    users,
  );
  refused('a bare @Valid on a list', /cannot see a class/, field([Array, Valid()]), field([Array, user]), lists);

  class Key {
    constructor(readonly hex: string) {}
  }
  const keyed = {
    options: { valueTypes: [{ type: Key, parse: (hex) => new Key(hex) }], unknownProperties: 'reject' },
  } as const;
  warned('a class that is no DTO', 'unknown-class', field([Key, NotNull()]), field([Key, NotNull()], keyed), [
    { other: null },
    'ab',
  ]);

  meant('@Allow on an erased type', field([Object, NotNull(), Allow()]), blank);
  meant('@Allow on the members', field([Array, Each(Allow())]), [5]);
  meant('a conversion of your own', field([Object, V.Convert(String)]), 5);
  meant("another library's decorator on a scalar", body([dto({ note: [String, ApiProperty()] }, Page)]), { note: 'a' });
});

describe('text', () => {
  enum Level {
    Low,
    High,
  }
  const numbers = ['q=x', 'q=5'] as const;
  const repeated = ['q=1&q=x', 'q=1&q=2'] as const;
  const trace = dto({ 'x-id': [String, V.Uuid()] });
  const ids = within('x-id', ['nope', '3f2504e0-4f89-41d3-9a0c-0305e82c3301']);

  enforced('a number in a query', query([Number]), numbers);
  enforced('a number behind DefaultValuePipe', search([Number, Query('q', new DefaultValuePipe(1))]), numbers);
  const transforming = { prepare: (app) => app.useGlobalPipes(new ValidationPipe({ transform: true })) };
  warned('a boolean behind a transforming pipe', 'pipe-transforms', query([Boolean], transforming), query([Boolean]), [
    'q=maybe',
    'q=true',
  ]);
  enforced('a boolean', query([Boolean]), ['q=maybe', 'q=false']);
  enforced('a date', query([Date]), ['q=2030-02-30', 'q=2030-01-01']);
  enforced('a string, when its key is repeated', query([String]), ['q=a&q=b', 'q=a']);
  enforced('an enum that is emitted as its object', query([Level]), ['q=x', 'q=1']);
  enforced('an untyped scalar with a bound', query([Object, Max(50)]), numbers);
  enforced('an untyped scalar behind ParseIntPipe', search([Object, Query('q', ParseIntPipe)]), numbers);
  enforced('a list behind ParseArrayPipe', search([Array, Query('q', new ParseArrayPipe({ items: Number }))]), [
    'q=1,x',
    'q=1,2',
  ]);
  enforced('a split list', query([Array, V.Split(), Each(IsInteger())]), ['q=1,x', 'q=1,2']);
  enforced('JSON in a query', query([User, V.ParseJson()]), ['q={"name":""}', 'q={"name":"Ada"}']);
  enforced('a class for the whole query', wholeQuery([Page]), ['size=51', 'size=5']);
  enforced('a list in brackets', wholeQuery([dto({ q: [Array, Each(IsInteger())] })]), ['q[]=1&q[]=x', 'q[]=1&q[]=2']);
  enforced('an object in brackets', query([User]), ['q[name]=', 'q[name]=Ada']);
  enforced('JSON in a form field', form([dto({ lead: [User, Valid()] })]), ['lead={"name":""}', 'lead={"name":"Ada"}']);
  enforced('a list in a header', headers([Array, Each(IsInteger())], 'x-id'), within('x-id', ['1,x', '1,2']));
  enforced('a header class with capitals', headers([dto({ 'X-Id': [String, V.Uuid()] })]), ids);
  enforced('a renamed key', wholeQuery([dto({ size: [Number, V.From('page_size'), Max(50)] })]), [
    'page_size=51',
    'page_size=5',
  ]);
  enforced('a number in a path', path([Number], 'id'), ['x', '5']);
  enforced('a class for the whole path', path([dto({ id: [Number, Min(1)] })]), ['0', '5']);
  enforced('a header', headers([String, V.Uuid()], 'x-id'), ids);
  enforced('a class for all headers', headers([trace]), ids);

  warned('an untyped scalar', 'erased-type', query([Object]), query([Object, IsInteger()]), numbers);
  warned('an untyped scalar under swc', 'erased-type', query([undefined]), query([Number]), numbers);
  warned(
    'an untyped scalar behind DefaultValuePipe',
    'erased-type',
    search([Object, Query('q', new DefaultValuePipe(1))]),
    search([Object, Query('q', new DefaultValuePipe(1), ParseIntPipe)]),
    numbers,
  );
  warned(
    'an untyped property',
    'erased-type',
    wholeQuery([dto({ q: [Object, NotNull()] })]),
    wholeQuery([dto({ q: [Number, NotNull()] })]),
    numbers,
  );
  warned(
    'an interface for the whole query',
    'erased-type',
    wholeQuery([Object]),
    wholeQuery([Object, Valid(() => Page)]),
    ['size=51', 'size=5'],
  );
  warned('an untyped path parameter', 'erased-type', path([Object], 'id'), path([Number], 'id'), ['x', '5']);
  warned(
    'an interface for the whole path',
    'erased-type',
    path([Object]),
    path([Object, V.Rules({ id: IsInteger() })]),
    ['x', '5'],
  );
  warned(
    'an untyped header',
    'erased-type',
    headers([Object], 'x-id'),
    headers([Number], 'x-id'),
    within('x-id', ['x', '5']),
  );
  warned('import type for all headers', 'erased-type', headers([Function]), headers([trace]), ids);
  warned('a list', 'unchecked-members', query([Array, Size({ max: 3 })]), query([Array, Each(IsInteger())]), repeated);
  warned(
    'a list in a class',
    'unchecked-members',
    wholeQuery([dto({ q: [Array, NotEmpty()] })]),
    wholeQuery([dto({ q: [Array, Each(IsInteger())] })]),
    repeated,
  );

  const fromHeaders = createParamDecorator((_data, host) => host.switchToHttp().getRequest().headers);
  const custom = (...declared: [unknown, ...unknown[]]) =>
    route([...declared, fromHeaders()], (input) => ['/', { headers: input }]);
  warned('a class from a custom decorator', 'unchecked-class', custom(trace), custom(trace, Valid()), ids);
  meant('@Allow on a custom decorator', custom(trace, Allow()), ids[0]);
  meant('an interface from a custom decorator', custom(Object), ids[0]);
  meant('a record of all headers', headers([Object]), ids[0]);
  meant(
    'what a pipe makes of an id',
    route([Bare, Param('id', { transform: () => new Bare() })], (id) => [`/${id}`], rejecting),
    5,
  );
  meant('an untyped scalar without binding', query([Object], { options: { bind: false } }), 'q=x');
});

describe("class-validator's decorators", () => {
  const theirs = dto({ name: [String, cv.IsNotEmpty()] });
  const adapted = { options: { ruleSources: [classValidatorRules()] } };
  const piped = { ...stripping, prepare: (app) => app.useGlobalPipes(new ValidationPipe()) };

  const replaced = { options: validationPipeOptions({ whitelist: true }) };
  const trimmed = (name) => dto({ name: [String, Transform(({ value }) => value.trim()), name] });
  const spaces = [{ name: ' ' }, ada] as const;
  const external = { options: { ruleSources: [classValidatorRules({ transforms: 'external' })] } };
  const nested = (...decorators) =>
    body([dto({ lead: [theirs, cv.IsDefined(), Type(() => theirs), ...decorators] })], replaced);

  enforced('in place of their pipe', body([theirs], { ...replaced, onClass: [] }), users);
  enforced('with @Transform', body([trimmed(cv.IsNotEmpty())], adapted), spaces);
  warned(
    'with neither a pipe nor @Validated',
    'unvalidated-handler',
    body([theirs], { ...adapted, onClass: [] }),
    body([theirs], adapted),
    users,
  );
  warned(
    '@Transform beside ours',
    'transforms-not-run',
    body([trimmed(NotEmpty())]),
    body([trimmed(NotEmpty())], adapted),
    spaces,
  );
  warned(
    '@Transform left to no pipe',
    'transforms-not-run',
    body([trimmed(cv.IsNotEmpty())], external),
    body([trimmed(cv.IsNotEmpty())], adapted),
    spaces,
  );
  warned(
    '@Type without @ValidateNested',
    'pipe-only-declaration',
    nested(),
    nested(cv.ValidateNested()),
    within('lead', users),
  );
  enforced('with the adapter', body([theirs], adapted), users);
  enforced('on the members of a list', field([Array, cv.IsInt({ each: true })], adapted), [['5'], [5]]);
  enforced('with their pipe', body([theirs], piped), users);
  refused(
    'under @Valid, without the adapter',
    /would not run/,
    body([theirs, Valid()]),
    body([theirs, Valid()], adapted),
    users,
  );
  refused(
    'beside ours, without the adapter',
    /would not run/,
    body([dto({}, V.Mixin(Page, theirs))]),
    body([V.Mixin(Page, theirs)], adapted),
    users,
  );
  refused('on a parameter', /never runs/, query([String, cv.IsEmail()]), query([String, V.Email()]), [
    'q=a',
    'q=a@example.com',
  ]);
});

describe('other transports', () => {
  enforced('a message', message([User]), users);
  enforced('a message without a decorator', message([User], []), users);
  warned('an erased message', 'erased-type', message([Object]), message([Object, user]), users);
  warned(
    'an erased message without a decorator',
    'erased-type',
    message([Object], []),
    message([Object, user], []),
    users,
  );
  enforced("a library's delivery", consumer([User]), users);
  warned(
    'the same without @Validated',
    'unvalidated-consumer',
    consumer([User], { onClass: [] }),
    consumer([User]),
    users,
  );
  const holding = (...declared: [unknown, ...unknown[]]) => consumer([dto({ lead: declared })]);
  warned(
    'an erased property in it',
    'erased-type',
    holding(Object, NotNull()),
    holding(Object, user),
    within('lead', users),
  );
  warned(
    'a missing cascade in it',
    'indirect-method',
    holding(User, NotNull()),
    holding(User, Valid()),
    within('lead', users),
  );
  enforced("a job's data", job(User), users);
  const leading = (...declared: [unknown, ...unknown[]]) => job(dto({ lead: declared }));
  warned(
    'an erased property in a job',
    'erased-type',
    leading(Object, NotNull()),
    leading(Object, user),
    within('lead', users),
  );
  refused(
    'a missing cascade in a job',
    /holds the class User/,
    leading(User, NotNull()),
    leading(User, Valid()),
    within('lead', users),
  );
  @Controller()
  @V.Validated()
  class Pings {
    @MessagePattern('take') take() {
      return received.push('ping');
    }
  }
  meant('a message that no parameter takes', { ...message([User]), module: () => ({ controllers: [Pings] }) }, blank);
  enforced('a WebSocket message', gateway([User]), users);
  warned('an erased WebSocket message', 'erased-type', gateway([Object]), gateway([Object, user]), users);

  @InputType()
  class Tag {
    @Field() @NotBlank() name: string;
    @Field(() => [Int], { nullable: true }) @Size({ max: 3 }) ranks?: number[];
    @Field(() => String, { nullable: true }) @Size({ max: 3 }) note: string | null;
  }
  @InputType()
  class Unentered {
    @Field(() => [Tag]) @NotEmpty() tags: Tag[];
  }
  @InputType()
  class Undecorated {
    @Field(() => [Tag]) tags: Tag[];
  }
  @InputType()
  class Entered {
    @Field(() => [Tag]) @Valid(() => Tag) tags: Tag[];
  }
  const tags = ['{ tags: [{ name: "" }] }', '{ tags: [{ name: "a" }] }'] as const;

  enforced('a GraphQL input, whose schema types its lists and unions', resolver([Tag]), [
    '{ name: "a", ranks: ["x"] }',
    '{ name: "a", ranks: [1] }',
  ]);
  enforced(
    'a GraphQL list of scalars',
    resolver([Array], () => [Int]),
    ['["x"]', '[1]'],
  );
  warned('a GraphQL list field', 'unchecked-class', resolver([Unentered]), resolver([Entered]), tags);
  warned('a GraphQL field without rules', 'unchecked-class', resolver([Undecorated]), resolver([Entered]), tags);
  refused(
    'a GraphQL list argument',
    /holds the class Tag/,
    resolver([Array], () => [Tag]),
    resolver([Array, Valid(() => Tag)], () => [Tag]),
    ['[{ name: "" }]', '[{ name: "a" }]'],
  );
});
