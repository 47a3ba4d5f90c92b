import { afterEach, describe, expect, it } from '@jest/globals';
import {
  type ArgumentsHost,
  Catch,
  Controller,
  Get,
  HttpException,
  Injectable,
  Module,
  NotFoundException,
  Query,
  Res,
  Scope,
  UseFilters,
  UseGuards,
} from '@nestjs/common';
import { APP_FILTER, NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import {
  ConstraintViolationException,
  ConstraintViolationFilter,
  createValidator,
  defineConstraint,
  Min,
  Returns,
  Validated,
} from 'nestjs-method-validation';
import { lastValueFrom, throwError } from 'rxjs';
import { io } from 'socket.io-client';
import { invalidOrder, invalidOrderErrors, tooFew } from './support/fault-behaviour.js';
import { overGraphql } from './support/graphql.js';
import { type Extra, ordersModule, problem, RecordingLogger, settle, type Setup } from './support/harness.js';
import { adapters, overHttp } from './support/http.js';
import { overMessages, tcp } from './support/messages.js';
import { order, Orders, Receipt, StockValidator } from './support/orders.js';
import { overWebSocket } from './support/websocket.js';

const opened: { close(): unknown }[] = [];
afterEach(async () => {
  for (const resource of opened.splice(0).reverse()) await resource.close();
});

function closing<T extends { close(): unknown }>(resource: T) {
  opened.push(resource);
  return resource;
}

const start = async (setup: Setup, extra?: Extra) => closing(await setup.start(new RecordingLogger(), extra));
const refusal = async (server) => (await server.call('place', invalidOrder)).error;

class OwnFilter {
  catch(_exception, host: ArgumentsHost) {
    if (host.getType() === 'rpc') return throwError(() => 'mine');
    if (host.getType() === 'ws') return host.switchToWs().getClient().emit('exception', 'mine');
    host.switchToHttp().getResponse().status(418).send('"mine"');
  }
}

@Catch()
class CatchAll extends OwnFilter {}
@Catch(HttpException)
class CatchHttp extends OwnFilter {}
@Catch(NotFoundException)
class CatchOther extends OwnFilter {}

const globally = (useClass, scope?: Scope): Extra => ({ providers: [{ provide: APP_FILTER, useClass, scope }] });

describe("the user's global filters", () => {
  it.each([
    ['a catch-all', globally(CatchAll)],
    ['one for HttpException', globally(CatchHttp)],
    ['a request-scoped one', globally(CatchAll, Scope.REQUEST)],
  ])('outrank ours over HTTP: %s', async (_name, extra) => {
    expect(await refusal(await start(overHttp('Express'), extra))).toMatchObject({ status: 418, body: 'mine' });
  });

  describe.each(['standalone', 'hybrid with inheritAppConfig'] as const)('in a %s microservice', (mode) => {
    const setup = overMessages(tcp, mode);

    it.each([Scope.DEFAULT, Scope.REQUEST])('outrank ours (scope %d)', async (scope) => {
      expect(await refusal(await start(setup, globally(CatchAll, scope)))).toBe('mine');
    });

    it('leave ours what they do not catch', async () => {
      const server = await start(setup, globally(CatchOther));
      expect(await refusal(server)).toEqual(setup.wire.clientFault(invalidOrderErrors));
    });
  });

  it.each([
    ['a hybrid microservice', overMessages(tcp, 'hybrid')],
    ['a gateway', overWebSocket('socket.io')],
  ])('do not keep ours from %s, which they never reach', async (_name, setup) => {
    const server = await start(setup, globally(CatchAll));
    expect(await refusal(server)).toEqual(setup.wire.clientFault(invalidOrderErrors));
  });
});

describe("the user's filters on a class or method", () => {
  @Controller()
  @Validated()
  @UseFilters(CatchAll)
  class OnClass {
    @MessagePattern('class') message(@Payload() @Min(1) _count: number) {}
  }

  @Controller()
  @Validated()
  @UseFilters(CatchOther)
  class OnMethod {
    @MessagePattern('method') @UseFilters(CatchHttp) own(@Payload() @Min(1) _count: number) {}
    @MessagePattern('neither') ours(@Payload() @Min(1) _count: number) {}
    @Get('route') route(@Query('count') @Min(1) _count: number) {}
  }

  @WebSocketGateway()
  @Validated()
  @UseFilters(CatchAll)
  class Gateway {
    @SubscribeMessage('count') count(@MessageBody() @Min(1) _count: number) {}
  }

  it('outrank ours, as does useGlobalFilters on a route beside message handlers', async () => {
    const module = ordersModule({ controllers: [OnClass, OnMethod], providers: [Gateway] });
    const app = closing(await NestFactory.create(module, { logger: false }));
    const address = await tcp.address();
    app.useGlobalFilters(new CatchAll()).connectMicroservice(address);
    await app.startAllMicroservices();
    await app.listen(0, '127.0.0.1');
    const client = closing(ClientProxyFactory.create(address));
    const send = (pattern) => settle(lastValueFrom(client.send(pattern, 0)));
    const socket = closing(io(await app.getUrl(), { transports: ['websocket'] }));

    expect(await send('class')).toEqual({ error: 'mine' });
    expect(await send('method')).toEqual({ error: 'mine' });
    expect(await send('neither')).toEqual({ error: problem([{ path: '', pointer: '#', ...tooFew }]) });
    expect((await fetch(`${await app.getUrl()}/route?count=0`)).status).toBe(418);
    expect(await new Promise((resolve) => socket.on('exception', resolve).emit('count', 0))).toBe('mine');
  });
});

describe('in a hybrid application, where ours comes before a global filter', () => {
  @Validated()
  class Keys {
    check(@Min(1) _key: number) {
      return true;
    }
  }
  const guard = { canActivate: () => new Keys().check(0) };

  @Controller()
  @Validated()
  class Listener {
    @MessagePattern('guarded') @UseGuards(guard) guarded() {}
    @MessagePattern('plain') plain(@Payload() @Min(1) _count: number) {}
  }
  @Controller()
  @UseFilters(CatchAll)
  class WithFilter extends Listener {}

  describe.each([
    ['guarded', { inheritAppConfig: true, deferInitialization: true }],
    ['plain', { deferInitialization: true }],
  ])('the %s handler', (pattern, hybrid) => {
    it.each([
      ['gets our fault', Listener, {}, expect.objectContaining({ status: 400 })],
      ['gets theirs with @UseFilters', WithFilter, {}, 'mine'],
      ['gets theirs with registerFilter: false', Listener, { registerFilter: false }, 'mine'],
    ])('%s', async (_name, controller, options, error) => {
      const module = ordersModule({ controllers: [controller] }, { options });
      const app = closing(await NestFactory.create(module, { logger: false }));
      const address = await tcp.address();
      await app.connectMicroservice(address, hybrid).useGlobalFilters(new CatchAll()).listen();
      const client = closing(ClientProxyFactory.create(address));

      expect(await settle(lastValueFrom(client.send(pattern, 0)))).toEqual({ error });
    });
  });
});

describe('what a validator throws', () => {
  const failingWith = (error: unknown, extra: Extra = {}): Extra => ({
    providers: [
      ...(extra.providers ?? []),
      { provide: StockValidator, useValue: { isValid: () => Promise.reject(error) } },
    ],
  });
  const errorOf = async (setup: Setup, extra: Extra) =>
    (await (await start(setup, extra)).call('place', order())).error;

  it("goes to the user's filter first", async () => {
    expect(await errorOf(overHttp('Express'), failingWith(new Error(), globally(CatchAll)))).toMatchObject({
      status: 418,
    });
    const inheriting = overMessages(tcp, 'hybrid with inheritAppConfig');
    expect(await errorOf(inheriting, failingWith(new Error(), globally(CatchAll)))).toBe('mine');
  });

  it('is hidden from an Apollo client, from a sync method and a return value too', async () => {
    const Broken = defineConstraint({ name: 'Broken', isValid: () => JSON.parse('secret') });
    @Validated()
    class Ledger {
      argument(@Broken() _id: number) {}
      @Returns(Broken()) result() {
        return 1;
      }
    }
    for (const accept of [() => new Ledger().argument(1), () => new Ledger().result()]) {
      const server = await start(overGraphql('Apollo'), { providers: [{ provide: Orders, useValue: { accept } }] });
      expect(await server.call('relay', order())).toEqual({ error: overGraphql('Apollo').wire.serverFault });
    }
  });

  it('is left to Nest if it is meant for the client', async () => {
    expect(await errorOf(overHttp('Express'), failingWith(new NotFoundException()))).toMatchObject({ status: 404 });
    expect(await errorOf(overMessages(tcp, 'hybrid'), failingWith(new RpcException({ retry: 5 })))).toEqual({
      retry: 5,
    });
  });
});

describe('two applications with the same classes', () => {
  it.each([
    ['message handlers', overMessages(tcp, 'hybrid')],
    ['gateways', overWebSocket('ws')],
  ])('keep their own options for %s', async (_name, setup) => {
    const strict = await start(setup, { options: { status: 422 } });
    const unfiltered = await start(setup, { options: { registerFilter: false } });
    const plain = await start(setup);

    expect(await refusal(strict)).toMatchObject({ status: 422, title: 'Unprocessable Entity' });
    expect(await refusal(unfiltered)).toMatchObject({ status: 'error', message: 'Internal server error' });
    expect(await refusal(plain)).toEqual(setup.wire.clientFault(invalidOrderErrors));
  });
});

describe.each(['Express', 'Fastify'] as const)('HTTP on %s', (adapter) => {
  const byHand = () => new ConstraintViolationException(createValidator().validateSync({ id: 0 }, { type: Receipt }));
  const errors = [{ path: 'id', ...tooFew }];

  @Controller()
  class Thrower {
    @Get('by-hand') byHand() {
      throw byHand();
    }

    @Get('half-sent') async halfSent(@Res() response) {
      await new Promise((resolve) => (response.raw ?? response).write('half', resolve));
      throw byHand();
    }
  }

  async function serve(extra: Extra) {
    @Module({ imports: [ordersModule({ controllers: [Thrower] }, extra)] })
    class Root {
      configure(consumer) {
        consumer.apply(() => Promise.reject(byHand())).forRoutes('middleware');
      }
    }
    const app = closing(await NestFactory.create(Root, adapters[adapter](), { logger: false }));
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    return (path: string) => fetch(`${url}/${path}`);
  }

  it.each(['by-hand', 'middleware'])("gives an exception thrown %s the application's options", async (path) => {
    const response = await (await serve({ options: { status: 422 } }))(path);
    expect([response.status, response.headers.get('content-type')]).toEqual([
      422,
      'application/problem+json; charset=utf-8',
    ]);
    expect(await response.json()).toEqual({ ...problem(errors), status: 422, title: 'Unprocessable Entity' });
  });

  it('breaks off a response that has begun', async () => {
    const get = await serve({});
    await expect(get('half-sent').then((response) => response.text())).rejects.toThrow('terminated');
  });

  it("lets the user bind a subclass, which gets the application's options", async () => {
    const seen: string[] = [];

    @Injectable()
    class Audit {
      note = (text: string) => seen.push(text);
    }

    @Catch(ConstraintViolationException)
    class AuditingFilter extends ConstraintViolationFilter {
      constructor(private readonly audit: Audit) {
        super();
      }
      override catch(exception: ConstraintViolationException, host: ArgumentsHost) {
        this.audit.note(exception.message);
        return super.catch(exception, host);
      }
    }

    const providers = [Audit, { provide: APP_FILTER, useClass: AuditingFilter }];
    const get = await serve({ options: { registerFilter: false, status: 422 }, providers });
    expect((await get('by-hand')).status).toBe(422);
    expect(seen).toEqual(['id: must be greater than or equal to 1']);
  });

  it("leaves the fault to Nest's own filter under registerFilter: false", async () => {
    const server = await start(overHttp(adapter), { options: { registerFilter: false } });
    const body = problem(invalidOrderErrors);
    expect(await refusal(server)).toEqual({ status: 400, type: 'application/json; charset=utf-8', body });
  });
});
