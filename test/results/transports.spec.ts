import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { describe, expect, it } from '@jest/globals';
import { Controller, Get } from '@nestjs/common';
import { ExternalContextCreator, NestFactory } from '@nestjs/core';
import { GraphQLSchemaHost, Parent, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import { ClientProxyFactory, GrpcMethod, MessagePattern, Transport } from '@nestjs/microservices';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { WsAdapter } from '@nestjs/platform-ws';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { parse, subscribe } from 'graphql';
import mongoose from 'mongoose';
import { Allow, Each, NotBlank, Returns, Valid, Validated } from 'nestjs-method-validation';
import { lastValueFrom, of, toArray } from 'rxjs';
import { io } from 'socket.io-client';
import { WebSocket } from 'ws';
import { DRIVERS, serveGraphql } from '../transports/support/graphql.js';
import { freePort, ordersModule, RecordingLogger } from '../transports/support/harness.js';
import { post } from '../transports/support/http.js';
import { startMicroservice } from '../transports/support/microservice.js';

class AccountView {
  @NotBlank() name: string;
  @Allow() initial: string;
  @Valid(() => AccountView) friend: object;
}
class Account {
  name = 'Ada';
  passwordHash = 'secret';
  friend: object = { name: 'Bo', passwordHash: 'secret' };
  get initial() {
    return this.name[0];
  }
}
const View = () => Returns(Valid(() => AccountView));
const shown = { name: 'Ada', friend: { name: 'Bo' } };
const extra = { options: { strict: '0.3', unknownProperties: { results: 'strip' } } } as const;
const logger = new RecordingLogger();

it('strips on Fastify, and for a library that calls a handler through Nest', async () => {
  @Controller()
  @Validated()
  class Accounts {
    @Get() @View() find() {
      return new Account();
    }
    @View() consume() {
      return new Account();
    }
  }
  const app = await NestFactory.create(ordersModule({ controllers: [Accounts] }, extra), new FastifyAdapter(), {
    logger,
  });
  await app.listen(0, '127.0.0.1');
  try {
    expect(await (await fetch(await app.getUrl())).json()).toEqual(shown);
    const accounts = app.get(Accounts);
    expect(await app.get(ExternalContextCreator).create(accounts, accounts.consume, 'consume')()).toEqual(shown);
  } finally {
    await app.close();
  }
});

it('strips each reply to a message', async () => {
  @Controller()
  @Validated()
  class Accounts {
    @MessagePattern('watch') @View() watch() {
      return of(new Account(), new Account());
    }
  }
  const config = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } } as const;
  const app = await startMicroservice('standalone', ordersModule({ controllers: [Accounts] }, extra), config, logger);
  const client = ClientProxyFactory.create(config);
  try {
    expect(await lastValueFrom(client.send('watch', {}).pipe(toArray()))).toEqual([shown, shown]);
  } finally {
    await client.close();
    await app.close();
  }
});

it('strips fields that the proto file has, and still reads getters', async () => {
  @Controller()
  @Validated()
  class Accounts {
    @GrpcMethod('Accounts') @View() find() {
      return new Account();
    }
    @GrpcMethod('Accounts') @View() watch() {
      return of(new Account(), new Account());
    }
  }
  const protoPath = fileURLToPath(new URL('accounts.proto', import.meta.url));
  const options = { url: `127.0.0.1:${await freePort()}`, package: 'accounts', protoPath };
  const module = ordersModule({ controllers: [Accounts] }, extra);
  const app = await startMicroservice('standalone', module, { transport: Transport.GRPC, options }, logger);
  const { accounts }: any = loadPackageDefinition(loadSync(protoPath));
  const client = new accounts.Accounts(options.url, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  try {
    const found = await new Promise((resolve) => client.find({}, (error, reply) => resolve(error ?? reply)));
    expect([found, ...(await client.watch({}).toArray())]).toEqual(Array(3).fill({ ...shown, initial: 'A' }));
  } finally {
    client.close();
    await app.close();
  }
});

it.each(['socket.io', 'ws'])('strips what a gateway sends over %s', async (library) => {
  class Reply {
    @NotBlank() event: string;
    @Valid() data: AccountView;
  }
  @WebSocketGateway()
  @Validated()
  class Accounts {
    @SubscribeMessage('find') @Returns(Valid(() => Reply)) find() {
      return { event: 'found', data: new Account() };
    }
  }
  const app = await NestFactory.create(ordersModule({ providers: [Accounts] }, extra), { logger });
  if (library === 'ws') app.useWebSocketAdapter(new WsAdapter(app));
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const socket: any =
    library === 'ws' ? new WebSocket(url.replace('http', 'ws')) : io(url, { transports: ['websocket'] });
  try {
    if (library === 'ws') {
      await once(socket, 'open');
      socket.send(JSON.stringify({ event: 'find', data: {} }));
      expect(JSON.parse(String((await once(socket, 'message'))[0])).data).toEqual(shown);
    } else expect(await new Promise((resolve) => socket.on('found', resolve).emit('find', {}))).toEqual(shown);
  } finally {
    socket.close();
    await app.close();
  }
});

describe.each(DRIVERS)('GraphQL on %s', (driver) => {
  const typeDefs = `
    type Account { name: String, initial: String, passwordHash: String, friend: Account, manager: Account }
    type Robot { name: String }
    union Member = Account | Robot
    type Query { accounts: [Account], member: Member }
    type Subscription { joined: Account }`;
  const schema = new mongoose.Schema({ name: String, passwordHash: String });
  schema.virtual('initial').get(() => 'C');
  const Stored = new mongoose.Mongoose().model('Stored', schema);
  let isClosed = false;

  @Resolver('Account')
  @Validated()
  class Accounts {
    @Query('accounts') @Returns(Each(Valid(() => AccountView))) accounts() {
      const cyclic = new Account();
      return [Object.assign(cyclic, { friend: cyclic }), new Stored({ name: 'Cy', passwordHash: 'secret' })];
    }
    @Query('member') @View() member() {
      return { __typename: 'Account', name: 'Ada', passwordHash: 'secret' };
    }
    @ResolveField('manager') @View() manager(@Parent() _account: unknown) {
      return new Account();
    }
    @Subscription('joined', { resolve: (account) => account })
    @Returns(Valid(() => AccountView))
    async *joined() {
      try {
        for (;;) yield new Account();
      } finally {
        isClosed = true;
      }
    }
  }

  it('gives null for a field of the schema that is not known', async () => {
    const { app, url } = await serveGraphql(driver, { typeDefs }, [Accounts], logger, extra);
    const fields = '{ name initial passwordHash }';
    const ada = { name: 'Ada', initial: 'A', passwordHash: null };
    try {
      const query = `{
        accounts { name initial passwordHash friend ${fields} manager ${fields} }
        member { ... on Account { name passwordHash } }
      }`;
      expect(await (await post(url, { query })).json()).toEqual({
        data: {
          accounts: [
            { ...ada, friend: ada, manager: ada },
            { name: 'Cy', initial: 'C', passwordHash: null, friend: null, manager: ada },
          ],
          member: { name: 'Ada', passwordHash: null },
        },
      });
      if (driver !== 'Apollo') return;
      const document = parse(`subscription { joined ${fields} }`);
      const events: any = await subscribe({ schema: app.get(GraphQLSchemaHost).schema, document, contextValue: {} });
      expect((await events.next()).value).toEqual({ data: { joined: ada } });
      await events.return();
      expect(isClosed).toBe(true);
    } finally {
      await app.close();
    }
  });
});
