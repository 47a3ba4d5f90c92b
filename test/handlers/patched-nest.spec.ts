import { createRequire } from 'node:module';
import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { RpcContextCreator } from '@nestjs/microservices/context/rpc-context-creator.js';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { WsContextCreator } from '@nestjs/websockets/context/ws-context-creator.js';
import { Min, Validated } from 'nestjs-method-validation';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import { closedAfterTest } from '../methods/support.js';
import { freePort, RecordingLogger } from '../transports/support/harness.js';
import { calls, compile, instance, json, record, serve } from './support.js';

// Handlers are taken by patching Nest, which others patch too, and which may change.

const { version } = createRequire(import.meta.url)('@nestjs/core/package.json');

class Order {
  @Min(1) qty: number;
}

@Controller()
@Validated()
class Orders {
  @Post() place(@Body() order: Order) {
    return record(order);
  }
  @MessagePattern('place') receive(@Payload() order: Order) {
    return record(order);
  }
}

@WebSocketGateway()
@Validated()
class Gateway {
  @SubscribeMessage('place') place(@MessageBody() order: Order) {
    return record(order);
  }
}

async function served(options = {}) {
  const { app, send } = await serve('Express', { controllers: [Orders], options });
  closedAfterTest(app);
  return (body: object) => send('/', json(body));
}

/** Replaces a method by what `wrap` makes of it, for one test. */
function patch(prototype: any, key: string, wrap: (original: any) => any) {
  const wrapper = wrap(prototype[key]);
  jest.spyOn(prototype, key).mockImplementation(wrapper);
}

afterEach(() => void jest.restoreAllMocks());

it('keeps two applications with one controller apart', async () => {
  const [strips, rejects] = [
    await served({ unknownProperties: 'strip' }),
    await served({ unknownProperties: 'reject' }),
  ];
  expect(await strips({ qty: 1, extra: 1 })).toEqual([instance(Order, { qty: 1 })]);
  expect(await rejects({ qty: 1, extra: 1 })).toEqual([expect.stringMatching(/^body extra: /)]);
});

it('checks calls under a tracing agent that wraps each handler, its route and a method that we patch', async () => {
  const traced: unknown[] = [];
  patch(
    ContextUtils.prototype,
    'getContextFactory',
    (original) =>
      function (this: unknown, ...args: unknown[]) {
        return original.apply(this, args);
      },
  );
  patch(
    RouterExecutionContext.prototype,
    'create',
    (create) =>
      function (this: unknown, target, callback, ...rest) {
        const handler = function (this: unknown, ...args: unknown[]) {
          traced.push(args.length);
          return callback.apply(this, args);
        };
        const route = create.call(this, target, handler, ...rest);
        return (request, ...others) => (traced.push(request.headers.host && request.method), route(request, ...others));
      },
  );
  const send = await served();
  expect(await send({ qty: 0 })).toEqual(['body qty: must be greater than or equal to 1']);
  expect(await send({ qty: 1 })).toEqual([instance(Order, { qty: 1 })]);
  expect(traced).toEqual(['POST', 'POST', 1]);
});

it.each([
  ['handlers', ExternalContextCreator],
  ['routes', RouterExecutionContext],
])('does not start on a Nest that calls %s in another way', async (what, caller) => {
  patch(caller.prototype, 'create', () => (target, callback) => async () => callback.call(target));
  const module = await compile({ controllers: [Orders] });
  await expect(module.init()).rejects.toThrow(
    `does not fit Nest ${version}, which has changed the way in which it calls ${what}.`,
  );
});

it.each([
  ['uses nothing of the module', []],
  ['has a validated route', [Orders]],
])('starts no span for a tracer in an application that %s', async (_what, controllers) => {
  const startSpan = jest.fn();
  patch(
    RouterExecutionContext.prototype,
    'create',
    (create) =>
      function (this: unknown, ...args) {
        const route = create.apply(this, args);
        return (...request) => (startSpan(), route(...request));
      },
  );
  closedAfterTest((await serve('Express', { controllers })).app);
  expect(startSpan).not.toHaveBeenCalled();
});

it('does not start if the probe of the router crashes', async () => {
  const cause = new TypeError('a new collaborator is missing');
  patch(RouterExecutionContext.prototype, 'create', () => () => {
    throw cause;
  });
  const module = await compile({ controllers: [Orders] });
  await expect(module.init()).rejects.toMatchObject({ message: expect.stringContaining('it calls routes.'), cause });
});

describe.each([
  ['route', RouterExecutionContext, 'Orders.place'],
  ['message', RpcContextCreator, 'Orders.receive'],
  ['gateway', WsContextCreator, 'Gateway.place'],
] as const)('a %s that Nest calls past the hook', (kind, caller, location) => {
  /** Makes the caller use `applyOf(callback)` where it says `callback.apply`. */
  function callWith(applyOf: (callback) => unknown) {
    patch(
      caller.prototype,
      'create',
      (create) =>
        function (this: unknown, target, callback, ...rest) {
          const get = (_, key) => (key === 'apply' ? applyOf(callback) : callback[key]);
          return create.call(this, target, new Proxy(callback, { get }), ...rest);
        },
    );
  }

  async function start() {
    const logger = new RecordingLogger();
    const tcp = { transport: Transport.TCP as const, options: { host: '127.0.0.1', port: await freePort() } };
    const module = await compile({ controllers: [Orders], providers: [Gateway] });
    const app = closedAfterTest(module.createNestApplication({ logger }));
    await app.listen(0, '127.0.0.1');
    await app.connectMicroservice(tcp).listen();
    const url = await app.getUrl();
    const clients = {
      route: async (order) => (await fetch(url, json(order))).json(),
      message: (order) =>
        firstValueFrom(closedAfterTest(ClientProxyFactory.create(tcp)).send('place', order)).catch((error) => error),
      gateway(order) {
        const socket = closedAfterTest(io(url, { transports: ['websocket'] }));
        return new Promise((resolve) => socket.once('exception', resolve).emit('place', order, resolve));
      },
    };
    return { logger, send: clients[kind] };
  }

  const misfit = `does not fit Nest ${version}, which has changed the way in which it calls`;

  it.each([
    ['Reflect.apply', (callback) => (self, args) => Reflect.apply(callback, self, args)],
    ['a spread', (callback) => (self, args) => callback.call(self, ...args)],
  ])('with %s never runs', async (_how, applyOf) => {
    callWith(applyOf);
    const { logger, send } = await start();
    calls.length = 0;
    for (const qty of [-5, 1]) expect(await send({ qty })).toMatchObject({ message: 'Internal server error' });
    expect(calls).toEqual([]);
    expect(logger.lines.at(-1)).toContain(`${misfit} ${location}.`);
  });

  it('stops start-up where that shows beforehand', async () => {
    callWith(() => Function.prototype.apply);
    await expect(start()).rejects.toThrow(`${misfit} ${location}.`);
  });
});
