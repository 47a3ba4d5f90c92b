import { describe, expect, it } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import {
  BadRequestException,
  Body,
  Controller,
  Headers,
  Inject,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Post,
  Query,
  Scope,
  UnprocessableEntityException,
  ValidationPipe,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { Args, Field, GraphQLModule, InputType, Query as GraphqlQuery, Resolver } from '@nestjs/graphql';
import { MessagePattern, Payload, Server } from '@nestjs/microservices';
import * as transformerPackage from 'class-transformer';
import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { echo, start } from './support.js';

const usual = { whitelist: true, transform: true };
const preset = (options: ValidationPipeOptions = {}) => validationPipeOptions({ ...usual, ...options });
const trim = () => Transform(({ value }) => value.trim());

class Login {
  @trim() @cv.IsEmail() email: string;
}
class Address {
  @v.Trim() @v.NotBlank() city: string;
}

describe('the options', () => {
  it.each<[string, object]>([
    ['expectedType', { expectedType: Login }],
    ['enableImplicitConversion', { enableImplicitConversion: true }],
    ['validatorPackage', { validatorPackage: { validate: () => [] } }],
    ['transformerPackage', { transformerPackage: { plainToInstance: () => ({}) } }],
  ])('are refused by name where %s cannot be honoured', (name, options) => {
    expect(() => validationPipeOptions(options)).toThrow(`the option "${name}" cannot be honoured`);
  });

  it('may name the installed packages, and come from forRootAsync', async () => {
    const useFactory = async () => preset({ validatorPackage: cv, transformerPackage });
    const imports = [v.ValidationModule.forRootAsync({ useFactory })];
    const { post } = await start(undefined, { ...echo(Login, [Body()]), imports });
    expect((await post('/', { email: ' a@b.co', admin: true })).body).toEqual({ value: { email: 'a@b.co' } });
  });
});

describe('input that crashes the pipe', () => {
  class Node {
    @cv.IsOptional() @cv.ValidateNested() @Type(() => Login) login: Login;
    @cv.IsOptional() @cv.IsNumber({ maxDecimalPlaces: 2 }) price: number;
    @cv.IsOptional() @cv.ValidateNested() @Type(() => Node) next: Node;
  }
  const deep = '{"next":'.repeat(9000) + '{}' + '}'.repeat(9000);

  it.each<[string, unknown]>([
    ['login.email is invalid', { login: { email: 5 } }],
    ['body is invalid', { login: { email: 5 }, prototype: 1 }],
    ['price is invalid', { price: 1e-7 }],
    ['email is invalid', '{"login":{"email":"\\ud800@b.co"}}'],
    ['body is invalid', deep],
  ])('is refused: %s', async (message, body) => {
    const theirs = await start(undefined, {
      ...echo(Node, [Body()]),
      prepare: (app) => app.useGlobalPipes(new ValidationPipe(usual)),
    });
    expect((await theirs.post('/', body)).status).toBe(500);
    const { post } = await start(preset(), echo(Node, [Body()]));
    expect((await post('/', body)).body).toEqual({ message: [message], error: 'Bad Request', statusCode: 400 });
  });

  it("stays the server's fault where a validator of the user's throws", async () => {
    class Broken {
      @cv.ValidateBy({ name: 'isKnown', validator: { validate: () => Reflect.get(undefined as never, 'db') } })
      id: number;
    }
    const { post } = await start(preset(), echo(Broken, [Body()]));
    expect((await post('/', { id: 1 })).status).toBe(500);
  });
});

describe('our decorators beside the pipe', () => {
  class Order {
    @cv.IsInt() @cv.Min(1) @Type(() => Number) qty: number;
    @cv.IsOptional() @cv.IsBoolean() gift: boolean;
    @cv.ValidateNested() @Type(() => Address) address: Address;
    @v.LowerCase() @v.Size({ max: 3 }) code?: string;
  }

  it('bind and check a rewritten DTO, with no @Validated', async () => {
    const { post, codes } = await start(preset({ errorHttpStatusCode: 422 }), echo(Address, [Body()]));
    expect((await post('/', { city: ' Bern ', admin: true })).body).toEqual({ value: { city: 'Bern' } });
    const refusal = { message: ['city must not be blank'], error: 'Unprocessable Entity', statusCode: 422 };
    expect((await post('/', { city: ' ' })).body).toEqual(refusal);
    expect((await post('/')).body).toEqual(refusal);
    expect((await post('/', {}, { 'accept-language': 'de' })).body.message[0]).toMatch(/^city muss /);
    expect(codes).toEqual([]);
  });

  it("leave class-validator's decorators in the same DTO their meaning", async () => {
    const options = preset({ forbidNonWhitelisted: true, transformOptions: { enableImplicitConversion: true } });
    const { post, codes } = await start(options, echo(Order, [Body()]));
    expect((await post('/', { qty: '2', gift: 'yes', address: { city: ' Bern' }, code: 'AB' })).body).toEqual({
      value: { qty: 2, gift: true, address: { city: 'Bern' }, code: 'ab' },
    });
    expect((await post('/', { qty: 0.5, address: { city: '', x: 1 }, code: 'abcd' })).body.message.sort()).toEqual([
      'address.city must not be blank',
      'address.property x should not exist',
      'code size must be at most 3',
      'qty must be an integer number',
      'qty must not be less than 1',
    ]);
    expect(codes).toEqual([]);
  });

  it.each<ValidationPipeOptions>([
    {},
    { stopAtFirstError: true },
    { skipMissingProperties: true },
    { skipNullProperties: true },
    { dismissDefaultMessages: true },
    { groups: ['a'] },
    { strictGroups: true },
    { errorFormat: 'grouped' },
    { disableErrorMessages: true },
    { transformOptions: { enableImplicitConversion: true } },
  ])('do not change the answers for the rest of a DTO under %j', async (options) => {
    class Before {
      @cv.IsDefined() @cv.IsInt({ groups: ['a'] }) @cv.Min(1) qty: number;
      @cv.IsString({ each: true }) @cv.IsArray() tags: string[];
      @cv.IsOptional() @cv.ValidateNested({ each: true }) @Type(() => Login) logins: Login[];
    }
    class After extends Before {
      @v.Size({ max: 9 }) note?: string;
    }
    const [before, after] = [
      await start(preset(options), echo(Before, [Body()])),
      await start(preset(options), echo(After, [Body()])),
    ];
    const valid = { qty: 1, tags: ['a'] };
    const bodies = [undefined, valid, { qty: null, tags: null }, { qty: '2', tags: [1, 2] }, { ...valid, qty: 0.5 }];
    for (const body of [...bodies, { ...valid, logins: [{ email: ' a@b.co' }, { email: 'b' }] }]) {
      expect([body, await after.post('/', body)]).toEqual([body, await before.post('/', body)]);
    }
  });

  it('reach an exceptionFactory as a tree of ValidationErrors, without a @Sensitive value', async () => {
    class Card {
      @v.Sensitive() @v.Size({ min: 4 }) pin: string;
      @v.Valid(() => Address) addresses: Address[];
    }
    let seen: cv.ValidationError[] = [];
    const exceptionFactory = async (errors) => ((seen = errors), new UnprocessableEntityException('mine'));
    const { post } = await start(preset({ exceptionFactory }), echo(Card, [Body()]));
    expect((await post('/', { pin: '123', addresses: [{ city: '' }] })).body.message).toBe('mine');
    expect(seen[0]).toBeInstanceOf(cv.ValidationError);
    const city = { property: 'city', value: '', children: [], constraints: { NotBlank: 'city must not be blank' } };
    expect(JSON.parse(JSON.stringify(seen))).toEqual([
      { property: 'pin', children: [], constraints: { Size: 'pin size must be at least 4' } },
      { property: 'addresses', children: [{ property: '0', children: [city] }] },
    ]);
  });

  it('take a parameter from the pipe, and leave it the same parameter of another handler', async () => {
    @Controller({ scope: Scope.REQUEST })
    class Items {
      @Post('ours') ours(@Query('n') @v.Min(1) n: number, @Query('on') on: boolean) {
        return { n, on };
      }
      @Post('theirs') theirs(@Query('n', ParseIntPipe) n: number) {
        return { n };
      }
      @Post('validated/:n') @v.Validated() validated(@Param('n') n: number, @Query('on') on: boolean) {
        return { n, on };
      }
    }
    const { post } = await start(preset(), { controllers: [Items] });
    expect((await post('/theirs?n=0x10')).body).toEqual({ n: 16 });
    expect((await post('/ours?n=0x10')).body.message).toEqual(['n must be a number']);
    expect((await post('/ours?n=2&on=1')).body).toEqual({ n: 2, on: false });
    expect((await post('/validated/2?on=1')).body).toEqual({ n: 2, on: true });
  });

  it("govern a class-validator DTO through @Valid's options and the groups of @Validated", async () => {
    class Account {
      @cv.IsInt({ groups: ['a'] }) id: number;
      @cv.IsString() name: string;
    }
    const partial = await start(preset(), echo(Account, [Body(), v.Valid({ partial: true })]));
    expect((await partial.post('/', { id: 1 })).status).toBe(201);
    const grouped = await start(preset(), echo(Account, [Body()], v.Validated({ groups: ['a'] })));
    expect((await grouped.post('/', {})).body.message).toEqual(['id must be an integer number']);
  });

  it("check class-validator's DTOs in services", async () => {
    @Injectable()
    @v.Validated()
    class Logins {
      async add(@v.Valid() _login: Login) {}
    }
    const { app } = await start(preset(), { providers: [Logins] });
    await expect(app.get(Logins).add({ email: 'x' })).rejects.toThrow('email must be an email');
  });

  it("give way to a format of the user's", async () => {
    const { post } = await start({ ...preset(), format: 'problem' }, echo(Address, [Body()]));
    expect((await post('/', {})).body.errors).toMatchObject([{ path: 'city', code: 'NotBlank' }]);
  });
});

describe('the place of the pipe', () => {
  it('is after the other global pipes', async () => {
    const transform = (body) => ({ email: body.user });
    const { post } = await start(preset(), {
      ...echo(Login, [Body()]),
      prepare: (app) => app.useGlobalPipes({ transform }),
    });
    expect((await post('/', { user: 'a@b.co' })).body).toEqual({ value: { email: 'a@b.co' } });
  });

  it('keeps useContainer', async () => {
    @Injectable()
    @cv.ValidatorConstraint({ async: true })
    class IsFree {
      constructor(@Inject('taken') private readonly taken: string) {}
      validate = async (name: string) => name !== this.taken;
    }
    class User {
      @cv.Validate(IsFree, { message: 'taken' }) name: string;
    }
    @Module({ providers: [IsFree, { provide: 'taken', useValue: 'ada' }] })
    class Names {}
    const { app, post } = await start(preset(), { ...echo(User, [Body()]), imports: [Names] });
    cv.useContainer(app.select(Names), { fallbackOnErrors: true });
    try {
      expect([(await post('/', { name: 'ada' })).status, (await post('/', { name: 'bo' })).status]).toEqual([400, 201]);
    } finally {
      cv.useContainer(undefined as never);
    }
  });

  it('covers GraphQL inputs', async () => {
    @InputType()
    class Invite {
      @Field() @trim() @cv.IsEmail() email: string;
    }
    @Resolver()
    class Invites {
      @GraphqlQuery(() => String) invite(@Args('input') { email }: Invite) {
        return email;
      }
    }
    const setup = () => ({
      imports: [
        GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, includeStacktraceInErrorResponses: false }),
      ],
      providers: [Invites],
    });
    const theirs = await start(undefined, {
      ...setup(),
      prepare: (app) => app.useGlobalPipes(new ValidationPipe(usual)),
    });
    const ours = await start(preset(), setup());
    const ask = (server: typeof ours, email: string) =>
      server.post('/graphql', { query: `{ invite(input: { email: "${email}" }) }` });
    expect((await ask(ours, ' a@b.co')).body).toEqual({ data: { invite: 'a@b.co' } });
    expect(await ask(ours, 'a')).toEqual(await ask(theirs, 'a'));
  });

  describe('in a hybrid application', () => {
    class InProcess extends Server {
      listen = (done: () => void) => done();
      close() {}
      on() {}
      unwrap = (): any => undefined;
      ask = async (pattern: string, data: unknown) => {
        const result = this.transformToObservable(await this.getHandlerByPattern(pattern)!(data));
        return new Promise((resolve) => result.subscribe({ next: resolve, error: resolve }));
      };
    }
    @Controller()
    class Messages {
      @MessagePattern('bare') bare(@Payload() login: Login) {
        return { ...login };
      }
      @MessagePattern('validated') @v.Validated() validated(@Payload() login: Login) {
        return { ...login };
      }
    }
    async function hybrid(inheritAppConfig: boolean) {
      const strategy = new InProcess();
      const prepare = (app) => app.connectMicroservice({ strategy }, { inheritAppConfig }).listen();
      return { send: strategy.ask, ...(await start(preset(), { controllers: [Messages], prepare })) };
    }

    it('reaches a microservice that inherits the configuration', async () => {
      const { send, codes } = await hybrid(true);
      expect([await send('bare', { email: ' a@b.co', x: 1 }), codes]).toEqual([{ email: 'a@b.co' }, []]);
    });

    it('warns where it does not reach, and leaves the work to @Validated', async () => {
      const { send, warnings } = await hybrid(false);
      expect(await send('bare', { email: 'x' })).toEqual({ email: 'x' });
      expect(await send('validated', { email: 'x' })).toMatchObject({ message: ['email must be an email'] });
      expect(warnings).toEqual([expect.stringMatching(/^Messages\.bare: it takes Login.*\[unvalidated-handler\]$/)]);
    });
  });

  it('does not reach headers, and says so', async () => {
    expect((await start(preset(), echo(Login, [Headers()]))).codes).toEqual(['unvalidated-handler']);
  });
});

describe('what the adapter refuses although the pipe ran it', () => {
  it.each<[string, unknown, PropertyDecorator[]]>([
    ['Add @ValidateNested()', Login, [cv.IsObject(), Type(() => Login)]],
    ['Add @ValidateNested()', Login, [cv.IsObject()]],
    ['Add @Type(() => Login)', Login, [cv.ValidateNested()]],
    ['Add @Type(() => Item)', Array, [cv.ValidateNested({ each: true })]],
    ['Mark it @ValidatorConstraint()', Object, [cv.Validate(class Unmarked {})]],
  ])('is a warning, and an error under strict: %s', async (remedy, emitted, decorators) => {
    class Dto {}
    Reflect.defineMetadata('design:type', emitted, Dto.prototype, 'login');
    for (const decorator of decorators) decorator(Dto.prototype, 'login');
    const { post, warnings } = await start(preset(), echo(Dto, [Body()]));
    expect(warnings).toEqual([expect.stringContaining(remedy)]);
    expect((await post('/', { login: { email: 'x' } })).status).toBe(201);
    await expect(start({ ...preset(), strict: true }, echo(Dto, [Body()]))).rejects.toThrow(remedy);
    expect((await start(preset(), echo(Dto, [Body(), v.Allow()]))).codes).toEqual([]);
  });

  it('does not include a DTO with no rules', async () => {
    expect((await start({ ...preset(), strict: true }, echo(class Empty {}, [Body()]))).codes).toEqual([]);
  });

  it('lets an exception that a transform means to throw go its way', async () => {
    class Coded {
      @v.NotNull()
      @Transform(() => {
        throw new BadRequestException('mine');
      })
      code: string;
    }
    const { post } = await start(preset(), echo(Coded, [Body()]));
    expect((await post('/', { code: 'x' })).body.message).toBe('mine');
  });
});
