import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import { Controller, Post } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import {
  Args,
  ArgsType,
  Field,
  GraphQLModule,
  ID,
  InputType,
  Int,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import {
  ClientProxyFactory,
  Ctx,
  EventPattern,
  KafkaContext,
  MessagePattern,
  Payload,
  TcpContext,
  Transport,
} from '@nestjs/microservices';
import { ConnectedSocket, MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Each, IsDate, IsInteger, Min, Size, Valid, Validated } from 'nestjs-method-validation';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import { EngineValidator } from '../../libs/core/src/internal.js';
import { handlerOf } from '../../libs/nest/src/handlers/handler-of.js';
import { freePort } from '../transports/support/harness.js';
import { instance, json, outcomeOf, record, serve, type Served } from './support.js';

class Visit {
  @IsDate() at: Date;
  @Min(1) guests: number = 1;
}

const at = '2025-03-01T10:00:00Z';
const visit = instance(Visit, { at: new Date(at), guests: 1 });

describe('message handlers', () => {
  let heard: (answer: unknown) => void;

  @Controller()
  @Validated()
  class Visits {
    @MessagePattern('bare')
    bare(visit: Visit) {
      return record(visit);
    }

    @Post('parts')
    @MessagePattern('parts')
    parts(@Ctx() context: TcpContext, @Payload('at') at: Date, @Payload('guests') guests: number) {
      return record(context instanceof TcpContext, at, guests);
    }

    @EventPattern('event')
    event(@Payload() visit: Visit) {
      heard(record(visit));
    }

    @MessagePattern('id')
    id(id: number) {
      return record(id);
    }
  }

  let served: Served;
  let client;
  const send = (pattern, data) => outcomeOf(() => firstValueFrom(client.send(pattern, data)).catch((error) => error));
  beforeAll(async () => {
    const tcp = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } } as const;
    served = await serve('Express', { controllers: [Visits], prepare: (app) => app.connectMicroservice(tcp).listen() });
    client = ClientProxyFactory.create(tcp);
  });
  afterAll(async () => {
    await client.close();
    await served.app.close();
  });

  it('bind an undecorated first parameter as JSON', async () => {
    expect(await send('bare', { at })).toStrictEqual([visit]);
    expect(await send('bare', { at, guests: '2' })).toEqual(['guests: must be a number']);
    expect(await send('bare', 'text')).toEqual([': must be an object']);
    expect(await send('id', '5')).toEqual([': must be a number']);
  });

  it('bind fields of the payload, and leave the context alone', async () => {
    expect(await send('parts', { at, guests: 2 })).toEqual([true, new Date(at), 2]);
    expect(await send('parts', { at: 'soon' })).toEqual(['at: must be a valid date']);
  });

  it('bind by the transport that calls, where there are two', async () => {
    const body = new URLSearchParams({ guests: '2' });
    expect(await served.send('/parts', { method: 'POST', body })).toEqual([false, undefined, 2]);
    expect(await send('parts', { guests: '2' })).toEqual(['guests: must be a number']);
  });

  it('bind events', async () => {
    const emit = () =>
      new Promise((resolve) => {
        heard = resolve;
        client.emit('event', { at });
      });
    expect(await outcomeOf(emit)).toStrictEqual([visit]);
  });

  it('read a scalar from Kafka as text', () => {
    const context = new ExecutionContextHost(['5', new KafkaContext([] as any)]);
    const args = ['5'];
    handlerOf(Visits, 'id')!.bindingFor(new EngineValidator().engine, context, true).bind(args, context);
    expect(args).toEqual([5]);
  });
});

describe('resolvers', () => {
  @InputType()
  class Tag {
    @Field(() => ID) @Min(1) id: number;
    @Field({ nullable: true }) @Size({ max: 3 }) label?: string;
  }

  @ArgsType()
  class Filter {
    @Field(() => [ID]) @Each(IsInteger()) ids: number[];
    @Field(() => [Tag], { nullable: true }) @Valid(() => Tag) tags?: Tag[];
  }

  @ObjectType()
  class Book {
    @Field() ok: boolean;
    @Min(1) pages: number;
  }

  @Resolver(() => Book)
  @Validated()
  class Books {
    @Query(() => Book)
    book(@Args('id', { type: () => ID }) id: number, @Args('tag', { nullable: true }) tag?: Tag) {
      return record(id, tag);
    }

    @Query(() => Book)
    books(@Args() filter: Filter) {
      return record(filter);
    }

    @Query(() => Book)
    broken() {
      return { pages: 0 };
    }

    @ResolveField(() => Int)
    excerpt(@Parent() book: Book, @Args('from', { type: () => ID }) @Min(1) from: number) {
      record(book instanceof Book, from);
      return from;
    }
  }

  let served: Served;
  const ask = (query) =>
    outcomeOf(async () => {
      const answer: any = await (await served.request('/graphql', json({ query }))).json();
      return answer.errors?.[0].extensions ?? answer;
    });
  beforeAll(async () => {
    const imports = [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true })];
    served = await serve('Express', { imports, providers: [Books] });
  });
  afterAll(() => served.app.close());

  it('bind an ID as text', async () => {
    expect(await ask('{ book(id: "5") { ok } }')).toEqual([5, undefined]);
    expect(await ask('{ book(id: 5, tag: { id: 2 }) { ok } }')).toStrictEqual([5, instance(Tag, { id: 2 })]);
    for (const id of ['"abc"', '""']) expect(await ask(`{ book(id: ${id}) { ok } }`)).toEqual(['id: must be a number']);
  });

  it('bind and cascade into an ArgsType', async () => {
    const filter = instance(Filter, { ids: [1], tags: [instance(Tag, { id: 2, label: '7' })] });
    expect(await ask('{ books(ids: ["1"], tags: [{ id: 2, label: "7" }]) { ok } }')).toStrictEqual([filter]);
    expect(await ask('{ books(ids: [], tags: [{ id: 0 }]) { ok } }')).toEqual([
      'tags[0].id: must be greater than or equal to 1',
    ]);
  });

  it('leave the parent alone', async () => expect(await ask('{ broken { excerpt(from: "3") } }')).toEqual([false, 3]));
});

describe('gateways', () => {
  @WebSocketGateway()
  @Validated()
  class Visits {
    @SubscribeMessage('decorated')
    decorated(@MessageBody() visit: Visit, @ConnectedSocket() socket: Visit) {
      return record(visit, 'handshake' in socket);
    }

    @SubscribeMessage('bare')
    bare(socket: Visit, visit: Visit) {
      return record(visit, 'handshake' in socket);
    }
  }

  let served: Served;
  let socket;
  const emit = (event, data) =>
    outcomeOf(
      () => new Promise((resolve) => socket.off('exception').on('exception', resolve).emit(event, data, resolve)),
    );
  beforeAll(async () => {
    served = await serve('Express', { providers: [Visits] });
    socket = io(served.url, { transports: ['websocket'], reconnection: false });
  });
  afterAll(async () => {
    socket.close();
    await served.app.close();
  });

  it.each(['decorated', 'bare'])('bind the %s payload, and leave the socket alone', async (event) => {
    expect(await emit(event, { at })).toStrictEqual([visit, true]);
    expect(await emit(event, { at: 5 })).toEqual(['at: must be a valid date']);
    expect(await emit(event, null)).toEqual([': must not be null']);
  });
});
