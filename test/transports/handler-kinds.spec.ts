import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { afterEach, describe, expect, it } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import { Controller, Get, Headers, type INestApplication, Param, Query, Scope, Sse } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Args, GraphQLModule, Query as GraphQLQuery, ResolveField, Resolver } from '@nestjs/graphql';
import { ClientProxyFactory, GrpcStreamCall, GrpcStreamMethod, MessagePattern, Transport } from '@nestjs/microservices';
import { AssertArgs, Each, IsInteger, Min, Named, Returns, Validated } from 'nestjs-method-validation';
import { concatMap, lastValueFrom, map, type Observable, of } from 'rxjs';
import { blank, tooFew } from './support/fault-behaviour.js';
import { protoPath, readError } from './support/grpc.js';
import { freePort, ordersModule, problem, RecordingLogger, settle } from './support/harness.js';
import { post } from './support/http.js';
import { tcp } from './support/messages.js';
import { order, Orders } from './support/orders.js';

let app: INestApplication;
let logger: RecordingLogger;
afterEach(() => app.close());

async function serve(metadata, microservice?) {
  app = await NestFactory.create(ordersModule(metadata), {
    logger: (logger = new RecordingLogger()),
    abortOnError: false,
  });
  if (microservice) await app.connectMicroservice(microservice).listen();
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

it('names each HTTP input as the client sent it', async () => {
  @Controller()
  @Validated()
  class Search {
    @Get(':shop')
    @AssertArgs(() => false, { message: 'do not go together' })
    search(
      @Param('shop') @Min(1) _id: number,
      @Query('page_size') @Min(1) _size: number,
      @Query('a/b') @Named('odd.name') @Each(IsInteger(), Min(1)) _ids: number[],
      @Headers('x-retries') @Min(1) _retries: number,
    ) {}
  }
  const url = await serve({ controllers: [Search] });
  const response = await fetch(`${url}/0?page_size=0&a/b=1&a/b=0`, { headers: { 'x-retries': '0' } });
  const { errors }: any = await response.json();
  expect(errors).toHaveLength(5);
  expect(errors).toEqual(
    expect.arrayContaining([
      { path: 'shop', in: 'path', pointer: '#/shop', ...tooFew },
      { path: 'page_size', in: 'query', pointer: '#/page_size', ...tooFew },
      { path: 'a/b[1]', in: 'query', pointer: '#/a~1b/1', ...tooFew },
      { path: 'x-retries', in: 'header', pointer: '#/x-retries', ...tooFew },
      { path: '<cross-parameter>', code: 'AssertArgs', message: 'do not go together', params: {} },
    ]),
  );
});

it('tells a running SSE stream nothing about a bad item', async () => {
  @Validated()
  class Counter {
    @Returns(Min(1)) count(): Observable<number> {
      return of(1, 0).pipe(concatMap((value) => new Promise<number>((resolve) => setTimeout(resolve, 5, value))));
    }
  }

  @Controller()
  class Feed {
    constructor(private readonly counter: Counter) {}
    @Sse('feed') feed() {
      return this.counter.count().pipe(map((count) => ({ data: { count } })));
    }
  }
  const text = await (await fetch(`${await serve({ controllers: [Feed], providers: [Counter] })}/feed`)).text();
  expect(text.match(/^data: .*/gm)).toEqual(['data: {"count":1}', 'data: Internal server error']);
  expect(logger.lines).toContain(`error: Invalid return value in Counter: count.<return value>: ${tooFew.message}`);
});

it.each([
  ['database-down', 'connection lost'],
  ['upstream', 'bad key'],
])('tells a running SSE stream nothing of a validator that fails on %s, and logs it once', async (sku, cause) => {
  @Controller()
  class Feed {
    constructor(private readonly orders: Orders) {}
    @Sse('feed') feed() {
      const accept = async (sku: string) => ({ data: await this.orders.accept(order({ lines: [{ sku, qty: 1 }] })) });
      return of('tea', sku).pipe(concatMap(accept));
    }
  }
  const text = await (await fetch(`${await serve({ controllers: [Feed] })}/feed`)).text();
  expect(text.match(/^data: .*/gm)).toEqual(['data: {"id":1}', 'data: Internal server error']);
  expect(logger.lines).toEqual([`error: A check could not run: ${cause}`]);
});

it('answers for a request-scoped message handler in a hybrid application', async () => {
  @Controller({ scope: Scope.REQUEST })
  class Scoped {
    constructor(private readonly orders: Orders) {}
    @MessagePattern('relay') relay(payload: any) {
      return this.orders.accept(payload);
    }
  }
  const address = await tcp.address();
  await serve({ controllers: [Scoped] }, address);
  const client = ClientProxyFactory.create(address);
  const reply = await settle(lastValueFrom(client.send('relay', order({ customer: '' }))));
  await client.close();
  expect(reply).toEqual({ error: problem([{ path: 'order.customer', ...blank }]) });
});

it.each(['upload', 'uploadRaw'])('answers the client-streaming gRPC call %s', async (method) => {
  @Controller()
  class Uploads {
    constructor(private readonly orders: Orders) {}
    @GrpcStreamMethod('Shop') upload(stream: Observable<any>) {
      return stream.pipe(concatMap((received) => this.orders.accept(received)));
    }
    @GrpcStreamCall('Shop') async uploadRaw(call, callback) {
      callback(null, await this.orders.accept(await new Promise((resolve) => call.once('data', resolve))));
    }
  }
  const url = `127.0.0.1:${await freePort()}`;
  await serve({ controllers: [Uploads] }, { transport: Transport.GRPC, options: { url, package: 'shop', protoPath } });
  const { shop }: any = loadPackageDefinition(loadSync(protoPath));
  const client = new shop.Shop(url, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  const error: any = await new Promise((resolve) => client[method](resolve).end(order({ customer: ' ' })));
  client.close();
  expect(readError(error)).toEqual({
    code: 3,
    details: 'Validation failed',
    fieldViolations: [{ field: 'order.customer', description: blank.message, reason: 'NOT_BLANK' }],
  });
});

describe('a GraphQL field resolver', () => {
  @Resolver('Shop')
  @Validated()
  class ShopResolver {
    @GraphQLQuery() shop() {
      return {};
    }
    @ResolveField() @Returns(Min(10)) stock(@Args('shelf') @Min(1) shelf: number) {
      return shelf;
    }
  }

  async function ask(shelf: number, fieldResolverEnhancers: 'filters'[]) {
    const typeDefs = 'type Shop { stock(shelf: Int): Int } type Query { shop: Shop }';
    const imports = [GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs, fieldResolverEnhancers })];
    const url = await serve({ imports, providers: [ShopResolver] });
    const { errors }: any = await (
      await post(`${url}/graphql`, { query: `{ shop { stock(shelf: ${shelf}) } }` })
    ).json();
    return errors[0];
  }

  const errors = [expect.objectContaining({ path: 'shelf', ...tooFew })];

  it('gives the usual fault where filters are enabled', async () => {
    expect((await ask(0, ['filters'])).extensions).toEqual({ code: 'BAD_USER_INPUT', errors });
  });

  it("gives Apollo's rendering of the exception where they are not", async () => {
    expect((await ask(0, [])).extensions).toEqual({ code: 'BAD_REQUEST', originalError: problem(errors) });
  });

  it('hides a bad return value even then', async () => {
    const error = await ask(5, []);
    expect([error.message, error.extensions.code]).toEqual(['Internal server error', 'INTERNAL_SERVER_ERROR']);
    expect(JSON.stringify(error)).not.toContain('greater');
  });
});
