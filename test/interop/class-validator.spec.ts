import { afterEach, describe, expect, it } from '@jest/globals';
import {
  type ArgumentMetadata,
  Body,
  Controller,
  Get,
  Inject,
  Injectable,
  type ModuleMetadata,
  Post,
  Query,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import * as graphql from '@nestjs/graphql';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { NotBlank, Valid, Validated, ValidationModule, type ValidationModuleOptions } from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { type ServedModule, serveModule } from '../support/serve-module.js';

const adapted = { ruleSources: [classValidatorRules()] };
const served: ServedModule[] = [];
afterEach(() => Promise.all(served.splice(0).map(({ app }) => app.close())));

async function start(metadata: ModuleMetadata, options: ValidationModuleOptions = adapted) {
  const server = await serveModule({ imports: [ValidationModule.forRoot(options)], ...metadata });
  served.push(server);
  return server;
}

@Injectable()
@cv.ValidatorConstraint({ name: 'isUnused' })
class IsUnused {
  constructor(@Inject('taken') private readonly taken: string[]) {}
  async validate(email: string) {
    return !this.taken.includes(email);
  }
  defaultMessage() {
    return '$value is taken';
  }
}
const providers = [IsUnused, { provide: 'taken', useValue: ['ann@example.com'] }];

class Line {
  @cv.IsInt() @cv.Min(1, { message: 'Order at least one' }) qty: number;
}
class Order {
  @cv.IsEmail() email: string;
  @cv.IsArray() @cv.ValidateNested({ each: true }) @Type(() => Line) lines: Line[];
}
class SignUp {
  @cv.IsEmail() @cv.Validate(IsUnused) email: string;
}
class OrderPatch extends swagger.PartialType(Order) {}
class Search {
  @cv.IsOptional() @Type(() => Number) @cv.Min(1) page = 1;
}

@Injectable()
@Validated()
class Accounts {
  async signUp(@Valid() input: SignUp) {
    return input;
  }
}

@Controller()
@Validated()
class Shop {
  @Post('orders') order(@Body() order: Order) {
    return { order, isLine: order.lines[0] instanceof Line };
  }
  @Post('patches') patch(@Body() patch: OrderPatch) {
    return patch;
  }
  @Post('accounts') signUp(@Body() input: SignUp) {
    return input;
  }
  @Get('search') search(@Query() search: Search) {
    return search;
  }
}

@Controller('legacy')
class Legacy {
  @Post() order(@Body(new ValidationPipe()) order: Order) {
    return order;
  }
}

const faultyOrder = { email: 'x', lines: [{ qty: 1 }, { qty: -0.5 }] };

describe('class-validator DTOs in an application', () => {
  it('are bound, whitelisted and validated in handlers', async () => {
    const { request } = await start({ controllers: [Shop], providers }, { ...adapted, unknownProperties: 'strip' });
    const order = { email: 'bo@example.com', lines: [{ qty: 1 }] };
    expect((await request('/orders', { ...order, admin: true })).body).toEqual({ order, isLine: true });
    expect((await request('/search?page=2')).body).toEqual({ page: 2 });
    expect((await request('/patches', {})).status).toBe(201);
    expect((await request('/patches', { lines: [{ qty: 0 }] })).body.errors).toEqual([
      {
        path: 'lines[0].qty',
        in: 'body',
        pointer: '#/lines/0/qty',
        code: 'min',
        message: 'Order at least one',
        params: {},
      },
    ]);
  });

  it('get their validators from Nest, without useContainer, in services too', async () => {
    const { app, request } = await start({ controllers: [Shop], providers: [...providers, Accounts] });
    expect((await request('/accounts', { email: 'ann@example.com' })).body.errors).toMatchObject([
      { code: 'isUnused' },
    ]);
    await expect(app.get(Accounts).signUp({ email: 'ann@example.com' })).rejects.toThrow(
      'signUp.input.email: ann@example.com is taken',
    );
    await expect(app.get(Accounts).signUp({ email: 'bo@example.com' })).resolves.toEqual({ email: 'bo@example.com' });
  });

  it("give ValidationPipe's answer under format: 'nest', beside a controller that still uses the pipe", async () => {
    const { request } = await start({ controllers: [Shop, Legacy], providers }, { ...adapted, format: 'nest' });
    const [ours, theirs] = [await request('/orders', faultyOrder), await request('/legacy', faultyOrder)];
    expect(ours.body.message).toEqual([
      'email must be an email',
      'lines.1.qty must be an integer number',
      'lines.1.Order at least one',
    ]);
    expect({ ...ours.body, message: ours.body.message.sort() }).toEqual({
      ...theirs.body,
      message: theirs.body.message.sort(),
    });
  });

  it("are left to the user's pipe in a handler while there is no adapter", async () => {
    const pipe = { provide: APP_PIPE, useValue: new ValidationPipe() };
    const { request } = await start({ controllers: [Shop], providers: [pipe] }, {});
    expect((await request('/orders', { email: 'x', lines: [] })).body.message).toEqual(['email must be an email']);
  });

  it('keep @Transform through a pipe that only transforms', async () => {
    class Invite {
      @Transform(({ value }) => value.trim()) @cv.IsEmail() email: string;
    }
    @Controller()
    @Validated()
    class Invites {
      @Post() invite(@Body() invite: Invite) {
        return invite;
      }
    }
    const transform = (value: unknown, { metatype, type }: ArgumentMetadata) =>
      metatype === Invite && type === 'body' ? plainToInstance(metatype, value) : value;

    const { request } = await start(
      { controllers: [Invites], providers: [{ provide: APP_PIPE, useValue: { transform } }] },
      { ruleSources: [classValidatorRules({ transforms: 'external' })] },
    );
    expect((await request('/', { email: ' bo@example.com ' })).body).toEqual({ email: 'bo@example.com' });
  });
});

describe('start-up fails', () => {
  const takes = (type: any) => {
    @Controller()
    @Validated()
    class Taker {
      @Post() take(@Body() _body: unknown) {}
    }
    Reflect.defineMetadata('design:paramtypes', [type], Taker.prototype, 'take');
    return { controllers: [Taker] };
  };

  it('for @Valid on a class-validator DTO without the adapter', async () => {
    await expect(start({ providers: [Accounts] }, {})).rejects.toThrow(
      /SignUp: its class-validator decorators \(on email\) would not run.*classValidatorRules/,
    );
  });

  it('for a class that mixes both kinds without the adapter', async () => {
    class Mixed {
      @NotBlank() name: string;
      @cv.Min(1) age: number;
    }
    await expect(start(takes(Mixed), {})).rejects.toThrow(
      'Mixed: its class-validator decorators (on age) would not run',
    );
  });

  it.each([{}, adapted])("for class-validator's decorator on a parameter or a method", async (options) => {
    @Injectable()
    @Validated()
    class Wrong {
      find(@(cv.Min(1) as ParameterDecorator) _id: number) {}
      @cv.IsString() name() {}
    }
    await expect(start({ providers: [Wrong] }, options)).rejects.toThrow(
      /Wrong\.find: a class-validator decorator is on a method or a parameter[^]*Wrong\.name: /,
    );
  });

  it('for an injectable validator that no module provides, or an async one on a sync method', async () => {
    @Injectable()
    @Validated()
    class Hasty {
      signUp(@Valid() _input: SignUp) {}
    }
    await expect(start({ providers: [Accounts] })).rejects.toThrow('IsUnused is not provided by any module');
    await expect(start({ providers: [...providers, Hasty] })).rejects.toThrow('the validator of @isUnused is async');
  });

  @graphql.InputType()
  class Ours {
    @graphql.Field() @NotBlank() name: string;
    @graphql.Field() @NotBlank() city: string;
  }
  @graphql.InputType()
  class Plain {
    @graphql.Field() note: string;
  }

  describe.each<[string, any]>([
    ['mapped-types', mappedTypes],
    ['swagger', swagger],
    ['graphql', graphql],
  ])('for a mapped type of @nestjs/%s', (_, helpers) => {
    it.each<[string, () => any]>([
      ['PartialType', () => helpers.PartialType(Ours)],
      ['PickType', () => helpers.PickType(Ours, ['name'])],
      ['OmitType', () => helpers.OmitType(Ours, ['name'])],
      ['IntersectionType', () => helpers.IntersectionType(Plain, Ours)],
      ['PartialType of OmitType', () => helpers.PartialType(helpers.OmitType(Ours, ['name']))],
    ])('%s over our decorators', async (_, derive) => {
      class Derived extends derive() {}
      await expect(start(takes(Derived))).rejects.toThrow(/Derived: .*drop the constraints of Ours.*Use PartialOf/);
    });
  });
});
