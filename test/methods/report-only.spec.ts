import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { Body, Controller, Logger, Post, Query } from '@nestjs/common';
import { IsEmail } from 'class-validator';
import * as v from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { lastValueFrom, Observable, of, toArray } from 'rxjs';
import { serveModule } from '../support/serve-module.js';
import { manualConstraint, rejectionOf, settle, start, thrownBy, violationsOf } from './support.js';

let log: string[];
let reported: v.ConstraintViolationException[];
const onViolation = (exception: v.ConstraintViolationException) => reported.push(exception);
const reports = () => reported.map((exception) => [exception.reportOnly, ...violationsOf(exception)]);

beforeEach(() => {
  [log, reported] = [[], []];
  for (const level of ['warn', 'error'] as const) {
    jest.spyOn(Logger.prototype, level).mockImplementation((line) => void log.push(`${level}: ${line}`));
  }
});
afterEach(() => void jest.restoreAllMocks());

const serviceOf = async <T>(type: new () => T, options: v.ValidationModuleOptions = {}) =>
  (await start({ providers: [type] }, { strict: '0.3', onViolation, ...options })).get(type);

@v.Validated()
class Users {
  @v.Returns(v.Positive())
  add(@v.Each(v.Email({ message: '{validatedValue}?' })) emails: unknown, id = 1) {
    return id;
  }

  @v.Returns(v.Positive())
  async later(@v.Positive() id: number) {
    return id;
  }

  @v.Returns(v.Positive())
  stream(@v.Positive() id: number): Observable<number> {
    return of(id, 1);
  }

  @v.Validated({ reportOnly: false })
  enforced(@v.Positive() _id: number) {}
}

describe('reportOnly: true', () => {
  it('lets sync, async and streaming calls go on, and tells onViolation', async () => {
    const users = await serviceOf(Users, { reportOnly: true });
    expect([users.add(['x'], 0), await users.later(0), await lastValueFrom(users.stream(0).pipe(toArray()))]).toEqual([
      0,
      0,
      [0, 1],
    ]);
    const result = [true, '<return value> Positive'];
    const id = [true, 'id Positive'];
    expect(reports()).toEqual([[true, 'emails[0] Email'], result, id, result, id, result]);
  });

  it('logs one line for each method, path and code, without values or keys', async () => {
    const users = await serviceOf(Users, { reportOnly: true, serviceViolations: 'server' });
    users.add(['secret', 'other']);
    users.add({ 'secret]key': 'x', plain: 'y' }, 0);
    expect(log).toEqual([
      'warn: Not enforced: Users.add emails[] Email',
      'warn: Not enforced: Users.add <return value> Positive',
    ]);
  });

  it("yields to a method's own option", async () => {
    const users = await serviceOf(Users, { reportOnly: true });
    thrownBy(() => users.enforced(0));
    expect([reports(), log]).toEqual([[[false, '_id Positive']], []]);
  });

  it('waits for a validator, and goes on if it throws or times out', async () => {
    const { Manual, asked } = manualConstraint();
    const entered: string[] = [];
    @v.Validated({ reportOnly: true })
    class Service {
      async take(@Manual() name: string) {
        entered.push(name);
      }
    }
    const service = await serviceOf(Service);
    const calls = [service.take('refused'), service.take('failed')];
    await settle();
    expect(entered).toEqual([]);
    asked[0].answer(false);
    asked[1].fail(new Error('connection lost'));
    await Promise.all(calls);
    await (await serviceOf(Service, { limits: { timeoutMs: 1 } })).take('hanging');
    expect(entered.sort()).toEqual(['failed', 'hanging', 'refused']);
    expect(log.sort()).toEqual([
      expect.stringMatching(/^error: A check could not run: .*did not finish/),
      'error: A check could not run: connection lost',
      'warn: Not enforced: Service.take name Manual',
    ]);
  });

  it('hands a handler what does not convert as it was sent, and converts and strips the rest', async () => {
    class Item {
      @v.Min(1) qty: number;
      @v.Convert((text) => JSON.parse(text as string)) @v.Allow() extra: unknown;
      @v.Past() since: Date;
    }
    @Controller()
    @v.Validated({ reportOnly: true })
    class Items {
      @Post() add(@Query('page') page: number, @Query('size') size: number, @Body() item: Item) {
        return { page, size, item };
      }
    }
    const imports = [v.ValidationModule.forRoot({ onViolation, unknownProperties: 'strip' })];
    const { app, request } = await serveModule({ imports, controllers: [Items] });
    const item = { qty: 'many', extra: '{', since: 'never' };
    const reply = await request('/?page=first&size=5', { ...item, admin: true });
    await app.close();
    expect(reply).toEqual({ status: 201, body: { page: 'first', size: 5, item } });
    expect(reports()).toEqual([[true, 'page Type', 'item.qty Type', 'item.extra Type', 'item.since Type']]);
  });
});

it("reportOnly: 'results' enforces the arguments", async () => {
  const users = await serviceOf(Users, { reportOnly: 'results' });
  await rejectionOf(users.later(0));
  expect(users.add([], 0)).toBe(0);
  expect(reports()).toEqual([
    [false, 'id Positive'],
    [true, '<return value> Positive'],
  ]);
});

describe('reportOnly with groups', () => {
  class Create extends v.Default {}
  class User {
    @v.NotBlank() @v.Size({ min: 3, groups: ['trial'] }) name: string;
    @v.Null({ groups: [Create] }) id?: number;
    @v.Min(18, { groups: [v.Default, 'trial'] }) age?: number;
  }
  async function outcomeOf(options: v.ValidatedOptions, user: User) {
    @v.Validated(options)
    class Service {
      async add(@v.Valid() _user: User) {}
    }
    await (await serviceOf(Service)).add(user).catch(() => undefined);
    return reports();
  }

  it.each<[string, v.ValidatedOptions, User, unknown[]]>([
    [
      'run although the call does not ask for them',
      { reportOnly: ['trial'] },
      { name: 'Al' },
      [true, '_user.name Size'],
    ],
    ['wait for the enforced ones to pass', { reportOnly: ['trial'] }, { name: '' }, [false, '_user.name NotBlank']],
    [
      'leave a constraint enforced that is in an enforced group too',
      { reportOnly: ['trial'] },
      { name: 'Ada', age: 1 },
      [false, '_user.age Min'],
    ],
    [
      'are not enforced when asked for',
      { groups: [v.Default, 'trial'], reportOnly: ['trial'] },
      { name: 'Al' },
      [true, '_user.name Size'],
    ],
    [
      'nor as a step of a sequence',
      { groups: [v.groupSequence(v.Default, 'trial')], reportOnly: ['trial'] },
      { name: 'Al' },
      [true, '_user.name Size'],
    ],
    [
      'nor when a function picks them',
      { groups: () => ['trial'], reportOnly: ['trial'] },
      { name: 'Al' },
      [true, '_user.name Size'],
    ],
    ['nor as an ancestor', { groups: [Create], reportOnly: [v.Default] }, { name: '' }, [true, '_user.name NotBlank']],
    [
      'leave their ancestors enforced',
      { groups: [Create], reportOnly: [Create] },
      { name: '', id: 1 },
      [false, '_user.name NotBlank'],
    ],
  ])('%s', async (_what, options, user, expected) => {
    expect(await outcomeOf(options, user)).toEqual([expected]);
  });

  it('stop start-up if a sync method cannot wait for them', async () => {
    const { Manual } = manualConstraint();
    @v.Validated()
    class Service {
      take(@Manual({ groups: ['trial'] }) _name: string) {}
    }
    await expect(serviceOf(Service, { reportOnly: ['trial'] })).rejects.toThrow('[cannot-wait]');
  });
});

it('any other value is an invalid option, and never turns enforcement off', async () => {
  const wrong = { reportOnly: 'false' } as object;
  @v.Validated(wrong)
  class Service {
    take(@v.Positive() _id: number) {}
  }
  expect(() => new Service().take(0)).toThrow();
  await expect(serviceOf(Service)).rejects.toThrow('[invalid-option]');
  await expect(serviceOf(Users, wrong)).rejects.toThrow('The option reportOnly');
});

describe('under validationPipeOptions', () => {
  function serve(Dto: new () => object, strict: v.ValidationModuleOptions['strict']) {
    @Controller()
    @v.Validated()
    class Accounts {
      @Post() add(@Body() _dto: object) {}
    }
    Reflect.defineMetadata('design:paramtypes', [Dto], Accounts.prototype, 'add');
    const imports = [v.ValidationModule.forRoot({ ...validationPipeOptions(), reportOnly: true, strict })];
    return serveModule({ imports, controllers: [Accounts] });
  }

  it("the pipe's DTOs stay enforced", async () => {
    class Legacy {
      @IsEmail() email: string;
    }
    const { app, request } = await serve(Legacy, '0.3');
    const reply = await request('/', { email: 'ada' });
    await app.close();
    expect(reply.body.message).toEqual(['email must be an email']);
  });

  it('start-up warns of a DTO that is taken from the pipe', async () => {
    class Mixed {
      @IsEmail() email: string;
      @v.NotBlank() name: string;
    }
    await expect(serve(Mixed, '0.3')).rejects.toThrow(/^Accounts.add \(Mixed\): .*\[pipe-rules-not-enforced\]$/);
  });
});
