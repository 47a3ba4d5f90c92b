import { AsyncResource } from 'node:async_hooks';
import { describe, expect, it, jest } from '@jest/globals';
import { Controller, Scope, UseInterceptors, UsePipes } from '@nestjs/common';
import { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { IsString } from 'class-validator';
import { defineConstraint, Min, Returns, Validated } from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { firstValueFrom, mergeMap, Subject } from 'rxjs';
import { io } from 'socket.io-client';
import { closedAfterTest } from '../methods/support.js';
import { freePort, RecordingLogger } from '../transports/support/harness.js';
import { calls, instance, outcomeOf, record, serve } from './support.js';

// The transports' packages are loaded anew with all that they import, as if each had its own @nestjs/core installed.
const copies: Record<string, any> = {};
await jest.isolateModulesAsync(async () => {
  for (const name of [
    '@nestjs/common',
    '@nestjs/core/helpers/context-utils.js',
    '@nestjs/microservices',
    '@nestjs/microservices/context/rpc-context-creator.js',
    '@nestjs/websockets',
    '@nestjs/websockets/socket-module.js',
  ]) {
    copies[name] = await import(name);
  }
});
for (const name of ['@nestjs/microservices', '@nestjs/websockets/socket-module.js']) {
  jest.unstable_mockModule(name, () => copies[name]);
}
const { Logger } = copies['@nestjs/common'];
const { ClientProxyFactory, MessagePattern, Payload, Transport } = copies['@nestjs/microservices'];
const { MessageBody, SubscribeMessage, WebSocketGateway } = copies['@nestjs/websockets'];

const Lucky = defineConstraint({ name: 'Lucky', message: 'is unlucky', isValid: async (value) => value !== 13 });

class Order {
  @Min(1) @Lucky() qty: number;
}

class Legacy {
  @IsString() name: string;
}

/** Calls on from the async context of start-up, as an interceptor that queues calls may. */
const startUpContext = new AsyncResource('start-up');
const queueing = {
  intercept(_context, next) {
    const turn = new Subject<void>();
    startUpContext.runInAsyncScope(() => setImmediate(() => (turn.next(), turn.complete())));
    return turn.pipe(mergeMap(() => next.handle()));
  },
};

@Controller()
@Validated()
class Orders {
  constructor() {
    this.replaced = (order) => record(order);
  }
  @MessagePattern('place') place(@Payload() order: Order) {
    return record(order);
  }
  @MessagePattern('undecorated') undecorated(order: Order) {
    return record(order);
  }
  @MessagePattern('queued') @UseInterceptors(queueing) queued(@Payload() order: Order) {
    return record(order);
  }
  @MessagePattern('replaced') replaced(@Payload() order: Order) {
    return record(order);
  }
  @MessagePattern('piped') @UsePipes({ transform: (qty) => ({ qty }) }) piped(@Payload() order: Order) {
    return record(order);
  }
  @MessagePattern('legacy') legacy(@Payload() legacy: Legacy) {
    return record(legacy);
  }
  @MessagePattern('result') @Returns(Min(1)) result() {
    return 0;
  }
  @MessagePattern('again') again(@Payload() order: Order) {
    return order.qty > 0 ? this.again.apply(this, [{ qty: 0 }]) : record(order);
  }
}

@Controller({ scope: Scope.REQUEST })
@Validated()
class ScopedOrders {
  @MessagePattern('scoped') place(@Payload() order: Order) {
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

async function start(options = {}, controllers: any[] = [Orders, ScopedOrders]) {
  const tcp = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } };
  const logger = new RecordingLogger();
  Logger.overrideLogger(logger);
  const { app, url } = await serve('Express', { controllers, providers: [Gateway], options });
  closedAfterTest(app).useLogger(logger);
  await app.connectMicroservice(tcp).listen();
  const client = closedAfterTest(ClientProxyFactory.create(tcp));
  const ask = (pattern: string, data: unknown) => firstValueFrom(client.send(pattern, data)).catch((error) => error);
  return { url, logger, ask, send: (pattern: string, data: unknown) => outcomeOf(() => ask(pattern, data)) };
}

const tooFew = ['qty: must be greater than or equal to 1'];
const serverError = { status: 'error', message: 'Internal server error' };

describe('with a second copy of @nestjs/core', () => {
  it('says so once', async () => {
    expect(copies['@nestjs/core/helpers/context-utils.js'].ContextUtils).not.toBe(ContextUtils);
    const { send, logger } = await start({ strict: true });
    await send('place', { qty: 1 });
    await send('place', { qty: 1 });
    expect(logger.lines).toEqual([expect.stringContaining('@nestjs/microservices seems to load its own copy')]);
  });

  it.each(['place', 'undecorated', 'queued', 'replaced', 'scoped'])(
    'binds and checks the message %s',
    async (pattern) => {
      const { send } = await start();
      expect(await send(pattern, { qty: -5 })).toEqual(tooFew);
      expect(await send(pattern, { qty: 13 })).toEqual(['qty: is unlucky']);
      expect(await send(pattern, { qty: 1 })).toStrictEqual([instance(Order, { qty: 1 })]);
    },
  );

  it('checks what the pipes leave, and the result', async () => {
    const { send, ask } = await start();
    expect(await send('piped', -5)).toEqual(tooFew);
    expect(await ask('result', 1)).toEqual(serverError);
  });

  it("takes a handler's own call for a direct one", async () => {
    expect(await (await start()).send('again', { qty: 1 })).toStrictEqual([{ qty: 0 }]);
  });

  it('checks a class-validator DTO that the global pipe does not reach', async () => {
    const { ask } = await start(validationPipeOptions({}));
    calls.length = 0;
    expect(JSON.stringify(await ask('legacy', { name: 1 }))).toContain('must be a string');
    expect(calls).toEqual([]);
  });

  it("checks a gateway's message", async () => {
    const socket = closedAfterTest(io((await start()).url, { transports: ['websocket'] }));
    const emit = (order: Order) =>
      outcomeOf(() => new Promise((resolve) => socket.once('exception', resolve).emit('place', order, resolve)));
    expect(await emit({ qty: -5 })).toEqual(tooFew);
    expect(await emit({ qty: 1 })).toStrictEqual([instance(Order, { qty: 1 })]);
  });

  it('fails from the first call on, and runs no later one, if that copy also calls handlers in another way', async () => {
    const { prototype } = copies['@nestjs/microservices/context/rpc-context-creator.js'].RpcContextCreator;
    const { create } = prototype;
    const spy = jest.spyOn(prototype, 'create').mockImplementation(function (this: unknown, target, callback, ...rest) {
      const apply = (self, args) => Reflect.apply(callback as any, self, args);
      const plain = new Proxy(callback as any, { get: (_, key) => (key === 'apply' ? apply : (callback as any)[key]) });
      return create.call(this, target, plain, ...rest);
    });
    const { ask, logger } = await start().finally(() => spy.mockRestore());
    expect(await ask('place', { qty: 1 })).toEqual(serverError);
    calls.length = 0;
    expect(await ask('place', { qty: -5 })).toEqual(serverError);
    expect(calls).toEqual([]);
    expect(logger.lines.at(-1)).toContain('has changed the way in which it calls Orders.place.');
  });
});
