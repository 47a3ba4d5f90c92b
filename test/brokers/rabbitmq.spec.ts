import { describe, expect, it } from '@jest/globals';
import { type ArgumentsHost, Catch, Controller, type Provider, type Type, UseFilters } from '@nestjs/common';
import {
  ClientProxyFactory,
  Ctx,
  EventPattern,
  MessagePattern,
  Payload,
  RmqContext,
  Transport,
} from '@nestjs/microservices';
import {
  ConstraintViolationException,
  ConstraintViolationFilter,
  Min,
  Returns,
  Validated,
} from 'nestjs-method-validation';
import { finalize, lastValueFrom, type Observable } from 'rxjs';
import { generalFilters, globalFilter } from '../transports/support/general-filters.js';
import { settle } from '../transports/support/harness.js';
import { type Mode, MODES } from '../transports/support/microservice.js';
import {
  closeAfterTest,
  COULD_NOT_RUN,
  invalid,
  invalidIds,
  Ledger,
  mixed,
  Order,
  TOO_FEW,
  tooFewFault,
  uncheckable,
  valid,
} from './support/ledger.js';
import { queueWithDeadLetters, rabbitUrl } from './support/rabbitmq.js';
import { eventually } from './support/servers.js';

interface Application {
  mode?: Mode;
  filter?: Type;
  providers?: Provider[];
}

async function setUp(options: object, { mode, filter, providers }: Application = {}) {
  const ledger = new Ledger();
  const { queue, queueOptions, publish, outcome } = await queueWithDeadLetters();
  const address = { urls: [rabbitUrl], queue, queueOptions };
  const acknowledges = 'noAck' in options;

  @Controller()
  @Validated()
  @UseFilters(...(filter ? [filter] : []))
  class Orders {
    @EventPattern<string>('event') event(@Payload() order: Order, @Ctx() context: RmqContext) {
      this.take(order, context);
    }
    @MessagePattern('message') @Returns(Min(1)) message(@Payload() order: Order, @Ctx() context: RmqContext) {
      this.take(order, context);
      return order.id;
    }
    private take(order: Order, context: RmqContext) {
      if (acknowledges) context.getChannelRef().ack(context.getMessage());
      ledger.handle(this, order);
    }
  }

  const consumers: { close(): Promise<unknown> }[] = [];
  const consume = async () => {
    const server = {
      transport: Transport.RMQ,
      options: { ...address, prefetchCount: 1, gracefulShutdown: true, ...options },
    };
    consumers.push(await ledger.microservice(Orders, server, mode, providers));
  };
  await consume();
  return {
    ledger,
    consume,
    emit: (pattern: string, orders: Order[]) => publish(...orders.map((data) => ({ pattern, data }))),
    client() {
      const client = ClientProxyFactory.create({ transport: Transport.RMQ, options: address });
      closeAfterTest(() => client.close());
      return (order: Order) => settle(lastValueFrom(client.send('message', order)));
    },
    async stop() {
      for (const consumer of consumers) await consumer.close();
      return outcome();
    },
  };
}

// With a prefetch of 1 an unsettled message holds up the next, and settling one twice closes the channel.
describe('with noAck: false', () => {
  const manual = { noAck: false };

  it.each([
    ...MODES.map((mode) => ['event', mode, false] as const),
    ['event', 'standalone', true] as const,
    ['message', 'standalone', false] as const,
  ])('rejects an invalid event for the %s handler (%s, nackOnInternalError: %s)', async (pattern, mode, nack) => {
    const { ledger, emit, stop } = await setUp({ ...manual, nackOnInternalError: nack }, { mode });
    await emit(pattern, [valid(1), invalid(2), valid(3)]);
    await eventually(() => ledger.handled.length === 2);
    expect(await stop()).toEqual({ waiting: 0, dead: [2] });
    expect(ledger.ids).toEqual([1, 3]);
    expect(ledger.logger.lines).toEqual([`warn: Rejected an invalid event in Orders: ${pattern}.order.${TOO_FEW}`]);
  });

  it('rejects an invalid request, and answers it', async () => {
    const { client, stop } = await setUp(manual);
    const send = client();
    expect(await send(invalid(1))).toMatchObject({ error: tooFewFault });
    expect(await send(valid(2))).toEqual({ result: 2 });
    expect(await stop()).toEqual({ waiting: 0, dead: [1] });
  });

  it('leaves a message that could not be checked for the next consumer', async () => {
    const { ledger, emit, consume, stop } = await setUp(manual);
    await emit('event', [uncheckable(1)]);
    await eventually(() => ledger.logger.lines.length > 0);
    expect(await stop()).toEqual({ waiting: 1, dead: [] });
    await consume();
    await eventually(() => ledger.handled.length === 1);
    expect(ledger.logger.lines).toEqual([COULD_NOT_RUN]);
  });

  it('rejects it under nackOnInternalError', async () => {
    const { ledger, emit, client, stop } = await setUp({ ...manual, nackOnInternalError: true });
    await emit('event', [uncheckable(1)]);
    const send = client();
    expect(await send(uncheckable(2))).toEqual({ error: { status: 'error', message: 'Internal server error' } });
    expect(await send(valid(3))).toEqual({ result: 3 });
    expect(await stop()).toEqual({ waiting: 0, dead: [1, 2] });
    expect(ledger.logger.lines).toEqual([COULD_NOT_RUN, COULD_NOT_RUN]);
  });

  it('leaves alone a message that the handler acknowledged before its result failed', async () => {
    const { client, stop } = await setUp({ ...manual, nackOnInternalError: true });
    const send = client();
    expect(await send(valid(0))).toMatchObject({ error: { status: 'error' } });
    expect(await send(valid(1))).toEqual({ result: 1 });
    expect(await stop()).toEqual({ waiting: 0, dead: [] });
  });

  type Settling = (channel, message, ours: () => Observable<unknown>) => unknown;
  const before =
    (act: (channel, message) => void): Settling =>
    (channel, message, ours) => {
      act(channel, message);
      return ours();
    };

  it.each<[string, Settling, number[]]>([
    ['acknowledges it first', before((channel, message) => channel.ack(message)), []],
    ['rejects it first', before((channel, message) => channel.reject(message, false)), [1]],
    ['acknowledges everything first', before((channel) => channel.ackAll()), []],
    [
      'acknowledges it after calling ours',
      (channel, message, ours) => {
        const reply = ours();
        channel.ack(message);
        return reply;
      },
      [],
    ],
    [
      'rejects it once ours has answered',
      (channel, message, ours) => ours().pipe(finalize(() => channel.nack(message, false, false))),
      [1],
    ],
  ])("settles a message once where a user's filter %s", async (_what, settling, dead) => {
    @Catch(ConstraintViolationException)
    class SettlingFilter extends ConstraintViolationFilter {
      override catch(exception: ConstraintViolationException, host: ArgumentsHost) {
        const context = host.switchToRpc().getContext<RmqContext>();
        return settling(context.getChannelRef(), context.getMessage(), () => super.catch(exception, host) as any);
      }
    }
    const { ledger, emit, stop } = await setUp(manual, { filter: SettlingFilter });
    await emit('event', [invalid(1), valid(2), valid(3)]);
    await eventually(() => ledger.handled.length === 2);
    expect(await stop()).toEqual({ waiting: 0, dead });
    expect(ledger.logger.lines).toEqual([expect.stringContaining(TOO_FEW)]);
  });

  describe.each(Object.entries(generalFilters))('after a global filter that %s', (_what, catching) => {
    it.each(['standalone', 'hybrid with inheritAppConfig'] as const)('rejects an invalid event (%s)', async (mode) => {
      const { seen, provider } = globalFilter(catching);
      const { ledger, emit, stop } = await setUp(manual, { mode, providers: [provider] });
      await emit('event', [valid(1), invalid(2), valid(3)]);
      await eventually(() => ledger.handled.length === 2);
      expect(await stop()).toEqual({ waiting: 0, dead: [2] });
      expect(seen).toEqual([expect.any(ConstraintViolationException)]);
      expect(ledger.logger.lines).toEqual([`warn: Rejected an invalid event in Orders: event.order.${TOO_FEW}`]);
    });

    it('rejects an invalid request', async () => {
      const { client, stop } = await setUp(manual, { providers: [globalFilter(catching).provider] });
      const send = client();
      await send(invalid(1));
      expect(await send(valid(2))).toEqual({ result: 2 });
      expect(await stop()).toEqual({ waiting: 0, dead: [1] });
    });
  });

  it('waits for a global filter that settles the message itself', async () => {
    const { provider } = globalFilter(async (_exception, host) => {
      const context = host.switchToRpc().getContext<RmqContext>();
      await new Promise(setImmediate);
      context.getChannelRef().ack(context.getMessage());
    });
    const { ledger, emit, stop } = await setUp(manual, { providers: [provider] });
    await emit('event', [invalid(1), valid(2)]);
    await eventually(() => ledger.handled.length === 1);
    expect(await stop()).toEqual({ waiting: 0, dead: [] });
    expect(ledger.logger.lines).toEqual([]);
  });

  it.each([
    [false, { waiting: 1, dead: [] }],
    [true, { waiting: 0, dead: [1] }],
  ])('keeps to nackOnInternalError: %s under a global filter', async (nackOnInternalError, outcome) => {
    const { seen, provider } = globalFilter(generalFilters['acts as SentryGlobalFilter does']);
    const { emit, stop } = await setUp({ ...manual, nackOnInternalError }, { providers: [provider] });
    await emit('event', [uncheckable(1)]);
    await eventually(() => seen.length > 0);
    expect(await stop()).toEqual(outcome);
  });

  it('accounts for 10,000 messages between two consumers', async () => {
    const { ledger, emit, consume, stop } = await setUp({ ...manual, prefetchCount: 50 });
    await consume();
    await emit('event', mixed);
    await eventually(() => ledger.handled.length + ledger.refusals.length >= mixed.length);
    expect(await stop()).toEqual({ waiting: 0, dead: invalidIds });
    ledger.expectEveryMixedMessage();
  });
});

it('settles nothing where the broker expects no acknowledgement', async () => {
  const { ledger, emit, client, stop } = await setUp({ nackOnInternalError: true });
  await emit('message', [valid(1), invalid(2), uncheckable(3)]);
  await eventually(() => ledger.logger.lines.length === 2);
  expect(await client()(valid(4))).toEqual({ result: 4 });
  expect(await stop()).toEqual({ waiting: 0, dead: [] });
  expect(ledger.logger.lines.sort()).toEqual([
    COULD_NOT_RUN,
    `warn: Dropped an invalid event in Orders: message.order.${TOO_FEW}`,
  ]);
});
