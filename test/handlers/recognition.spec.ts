import { describe, expect, it } from '@jest/globals';
import { Body, Controller, Get, Inject, Module, Post, Query, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload } from '@nestjs/microservices';
import { initContract } from '@ts-rest/core';
import { TsRestHandler, tsRestHandler } from '@ts-rest/nest';
import { defineConstraint, Min, SkipValidation, Validated, ValidationModule } from 'nestjs-method-validation';
import { firstValueFrom } from 'rxjs';
import { closedAfterTest, settle, thrownBy, violationsOf } from '../methods/support.js';
import { tcp } from '../transports/support/messages.js';
import { instance, json, outcomeOf, record, serve } from './support.js';

// Whatever stands between Nest and a handler, the client's input is bound and checked once, and nothing is added to it.

let checks = 0;
const Counted = defineConstraint({ name: 'Counted', isValid: async () => ++checks > 0 });

class Order {
  @Min(1) qty: number;
}
const TOO_FEW = ['body qty: must be greater than or equal to 1'];

async function served(controller, options = {}, providers: any[] = []) {
  const { app, send } = await serve('Express', { controllers: [controller], providers, options });
  closedAfterTest(app);
  return send;
}

async function expectChecked(send, path = '/') {
  expect(await send(path, json({ qty: 0 }))).toEqual(TOO_FEW);
  expect(await send(path, json({ qty: 1 }))).toStrictEqual([instance(Order, { qty: 1 })]);
}

/** The helper of TypeScript's handbook, which copies `constructor` too. */
function applyMixin(target, source) {
  for (const name of Object.getOwnPropertyNames(source.prototype)) {
    Object.defineProperty(target.prototype, name, Object.getOwnPropertyDescriptor(source.prototype, name)!);
  }
}

describe('a class decorator that returns a Proxy', () => {
  const Observed = (type) => new Proxy(type, {});

  it.each([
    ['beneath', Validated(), Observed],
    ['above', Observed, Validated()],
  ])('%s @Validated keeps the checks and the options', async (_where, Outer: any, Inner: any) => {
    @Controller()
    @Outer
    @Inner
    class Orders {
      @Post() add(@Body() order: Order) {
        return record(order);
      }
    }
    const send = await served(Orders, { unknownProperties: 'strip' });

    await expectChecked(send);
    expect(await send('/', json({ qty: 1, admin: true }))).toEqual([{ qty: 1 }]);
  });
});

describe('a wrapper on the instance', () => {
  const seen: unknown[][] = [];

  it.each<[string, (inner: (...args) => unknown) => unknown]>([
    [
      'forwards its arguments',
      (inner) =>
        (...args) => (seen.push(args), inner(...args)),
    ],
    ['names its argument', (inner) => (order) => (seen.push([order]), inner(order))],
    [
      'waits first',
      (inner) =>
        (...args) => (seen.push(args), settle().then(() => inner(...args))),
    ],
    ['is a Proxy', (inner) => new Proxy(inner, { apply: (_, __, args) => (seen.push(args), inner(...args)) })],
    [
      'never calls the method',
      () =>
        (...args) => (seen.push(args), record(...args)),
    ],
  ])('that %s sees only valid, declared arguments', async (_how, wrap) => {
    @Controller()
    @Validated()
    class Orders {
      constructor() {
        const inner = this.add;
        this.add = wrap((...args) => Reflect.apply(inner, this, args)) as never;
      }
      @Post() add(@Body() @Counted() order: Order) {
        return record(order);
      }
    }
    const send = await served(Orders);
    await expectChecked(send);
    seen.length = checks = 0;
    await Promise.all([1, 2, 3].map((qty) => send('/', json({ qty })).catch(() => undefined)));

    expect([seen.map((args) => args.length), checks]).toEqual([[1, 1, 1], 3]);
  });

  it('has what it changes checked again', async () => {
    @Controller()
    @Validated()
    class Orders {
      constructor() {
        const inner = this.list;
        this.list = (page) => inner.call(this, page - 1);
      }
      @Get() list(@Query('page') @Min(1) page: number) {
        return record(page);
      }
    }
    const send = await served(Orders);

    expect([await send('/?page=2'), await send('/?page=1')]).toEqual([
      [1],
      ['page: must be greater than or equal to 1'],
    ]);
  });
});

it("Nest's instrument hook sees the declared arguments, over HTTP and in messages", async () => {
  @Controller()
  @Validated()
  class Orders {
    @Post() add(@Body() @Counted() order: Order) {
      return record(order);
    }
    @MessagePattern('add') take(@Payload() @Counted() order: Order) {
      return record(order);
    }
  }
  @Module({ imports: [ValidationModule.forRoot()], controllers: [Orders] })
  class Root {}
  const seen: unknown[] = [];
  const traced = (target) =>
    new Proxy(target, {
      get: (_, key) =>
        key === 'add' || key === 'take' ? (...args) => (seen.push(args), target[key](...args)) : target[key],
    });
  const instanceDecorator = (made) => (made instanceof Orders ? traced(made) : made);
  const app = closedAfterTest(await NestFactory.create(Root, { logger: false, instrument: { instanceDecorator } }));
  const address = await tcp.address();
  await app.connectMicroservice(address).listen();
  await app.listen(0, '127.0.0.1');
  const [url, client] = [await app.getUrl(), ClientProxyFactory.create(address)];
  const message = (data) => outcomeOf(() => firstValueFrom(client.send('add', data)).catch((error) => error));

  await expectChecked((path, init) => outcomeOf(async () => (await fetch(url + path, init)).json()));
  const answers = [await message({ qty: 0 }), await message({ qty: 2 })];
  await client.close();

  expect(answers).toEqual([['qty: must be greater than or equal to 1'], [{ qty: 2 }]]);
  expect(seen).toEqual([[{ qty: 1 }], [{ qty: 2 }]]);
});

it.each(['source', 'target'])('a prototype mixin is checked, with @Validated on its %s', async (marked) => {
  const on = (place): ClassDecorator => (place === marked ? Validated() : () => undefined);
  @on('source')
  class Adding {
    @Post() add(@Body() order: Order) {
      return record(order);
    }
    @Get() list(@Query('page') @Min(1) page: number) {
      return record(page);
    }
  }
  @Controller()
  @on('target')
  class Orders {}
  applyMixin(Orders, Adding);
  const send = await served(Orders, { unknownProperties: 'strip', strict: true });

  await expectChecked(send);
  expect(await send('/', json({ qty: 1, admin: true }))).toEqual([{ qty: 1 }]);
  expect([await send('/?page=2'), await send('/?page=0')]).toEqual([
    [2],
    ['query page: must be greater than or equal to 1'],
  ]);
});

it('a prototype mixin is checked if all its rules are in the classes that it takes', async () => {
  @Validated()
  class Adding {
    @Post() add(@Body() order: Order) {
      return record(order);
    }
  }
  @Controller()
  class Orders {}
  applyMixin(Orders, Adding);

  await expectChecked(await served(Orders, { strict: true }));
});

describe("ts-rest's generated routes", () => {
  const c = initContract();
  const responses = { 200: c.type<object>() };
  const contract = c.router({
    add: { method: 'POST', path: '/add', body: c.type<object>(), responses },
    put: { method: 'POST', path: '/put', body: c.type<object>(), responses },
  });
  const nothing = () => undefined;

  it.each([
    ['class', Validated(), nothing],
    ['method', nothing, Validated()],
  ])('have the rules of the method that they call, with @Validated on the %s', async (_where, onClass, onMethod) => {
    @Controller()
    @onClass
    class Orders {
      @TsRestHandler(contract)
      @onMethod
      async handle(@Body() order: Order, @Query('page') @Min(1) @Counted() page: number) {
        const answer = async () => ({ status: 200 as const, body: record(order, page) });
        return tsRestHandler(contract, { add: answer, put: answer } as never);
      }
    }
    const advised: string[] = [];
    const useValue = { invoke: ({ methodName, proceed }) => (advised.push(methodName), proceed()) };
    const send = await served(Orders, { strict: true, advice: [{ use: 'log' }] }, [{ provide: 'log', useValue }]);

    expect(await send('/add?page=1', json({ qty: 0 }))).toEqual(TOO_FEW);
    expect(await send('/put?page=0', json({ qty: 1 }))).toEqual(['query page: must be greater than or equal to 1']);
    checks = advised.length = 0;
    expect(await send('/put?page=2', json({ qty: 1 }))).toStrictEqual([instance(Order, { qty: 1 }), 2]);
    expect([checks, advised]).toEqual([1, ['handle_put']]);
  });
});

it.each([
  [
    'a computed method',
    (key, inner) =>
      ({
        [key](...args) {
          return inner.apply(this, args);
        },
      })[key],
  ],
  [
    'an arrow function',
    (_key, inner) =>
      (...args) =>
        inner(...args),
  ],
])('a decorator that wraps a handler in %s with rest parameters keeps the cascade', async (_what, wrap) => {
  const Wrapped = (_target, key, descriptor) => void (descriptor.value = wrap(key, descriptor.value));
  @Controller()
  @Validated()
  class Orders {
    @Post() @Wrapped add(@Body() order: Order) {
      return record(order);
    }
  }
  await expectChecked(await served(Orders));
});

describe('a handler that cannot be checked is reported', () => {
  it('if it is generated, and nothing leads back to its model', async () => {
    const Routed = (target, key, { value }: PropertyDescriptor) => {
      const name = `${key}_route`;
      target[name] = (page) => value(page);
      Query('page')(target, name, 0);
      Get()(target, name, Object.getOwnPropertyDescriptor(target, name)!);
    };
    @Controller()
    @Validated()
    class Orders {
      @Routed list(@Query('page') @Min(1) _page: number) {}
    }

    await served(Orders);
    await expect(served(Orders, { strict: true })).rejects.toThrow('Orders.list: Nest calls the generated list_route');
  });

  it('if it is frozen', async () => {
    @Controller()
    @Validated()
    class Orders {
      constructor() {
        this.add = Object.freeze(() => undefined) as never;
      }
      @Post() add(@Body() _order: Order) {}
    }

    await served(Orders);
    await expect(served(Orders, { strict: true })).rejects.toThrow('Orders.add: a frozen function');
  });

  it('if it is mixed in, and neither class is @Validated', async () => {
    class Listing {
      @Get() list(@Query('page') @Min(1) _page: number) {}
    }
    @Controller()
    class Orders {}
    applyMixin(Orders, Listing);

    await served(Orders);
    await expect(served(Orders, { strict: true })).rejects.toThrow(
      'Listing.list: it has constraints, but without @Validated',
    );
  });
});

it('a direct call of a handler keeps any number of arguments', () => {
  @Controller()
  @Validated()
  class Orders {
    @Get() count(@Min(1) _first: number, ...others: number[]) {
      return others.length + 1;
    }
  }
  const ones = Array<number>(23).fill(1);

  expect(new Orders().count(1, ...ones)).toBe(24);
  expect(violationsOf(thrownBy(() => new Orders().count(0, ...ones)))).toEqual(['_first Min']);
});

describe("validateHandlers: 'all'", () => {
  const all = { validateHandlers: 'all', strict: true };

  it.each([Scope.DEFAULT, Scope.REQUEST, Scope.TRANSIENT])('checks a plain controller of scope %d', async (scope) => {
    @Controller({ scope })
    class Orders {
      @Inject('setting') setting: number;
      @Post() add(@Body() order: Order) {
        return record(order);
      }
    }
    const send = await served(Orders, all, [{ provide: 'setting', useValue: 1 }]);

    await expectChecked(send);
    await expectChecked(send);
  });

  it('leaves alone what is exempt, and the same class in another application', async () => {
    @Controller()
    class Orders {
      @Post() add(@Body() order: Order) {
        return record(order);
      }
      @Post('exempt') @SkipValidation() exempt(@Body() order: Order) {
        return record(order);
      }
    }
    const send = await served(Orders, all);

    expect(await send('/exempt', json({ qty: 0 }))).toEqual([{ qty: 0 }]);
    await expect(served(Orders)).rejects.toThrow(
      'Orders.add: it takes a class with constraints, but without @Validated',
    );
    await expectChecked(send);
  });

  it('is one of two values', async () => {
    await expect(served(class {}, { validateHandlers: true })).rejects.toThrow('"validateHandlers" is true');
  });
});
