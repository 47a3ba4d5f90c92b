import { expect, it, jest } from '@jest/globals';
import { Injectable } from '@nestjs/common';
import { ConstraintViolationException, Validated } from 'nestjs-method-validation';
import { generalFilters, globalFilter } from '../transports/support/general-filters.js';
import {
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
import { eventually, PATIENCE } from './support/servers.js';

// The library requires Nest's ES modules, which Node 20 can do and jest on it cannot. So it is handed them.
for (const name of [
  '@nestjs/common',
  '@nestjs/common/constants',
  '@nestjs/core',
  '@nestjs/core/helpers/external-context-creator',
  '@nestjs/core/injector/constants',
]) {
  const module = await import(name);
  jest.doMock(name, () => module);
}
const { AmqpConnection, RabbitMQModule, RabbitPayload, RabbitRPC, RabbitSubscribe } =
  await import('@golevelup/nestjs-rabbitmq');

type Consumers = (ledger: Ledger, queue: { queue: string; createQueueIfNotExists: false }) => any[];

async function setUp(consumers: Consumers, prefetchCount = 1) {
  const ledger = new Ledger();
  const { queue, publish, outcome } = await queueWithDeadLetters();
  const { app, close } = await ledger.application({
    imports: [RabbitMQModule.forRoot({ uri: rabbitUrl, prefetchCount, connectionInitOptions: { timeout: PATIENCE } })],
    providers: consumers(ledger, { queue, createQueueIfNotExists: false }),
  });
  return { ledger, queue, publish, connection: app.get(AmqpConnection), stop: () => close().then(outcome) };
}

const undecorated =
  (options = {}): Consumers =>
  (ledger, queue) => {
    @Injectable()
    @Validated()
    class Orders {
      @RabbitSubscribe({ ...queue, ...options }) on(order: Order) {
        ledger.handle(this, order);
      }
    }
    return [Orders];
  };

const decorated: Consumers = (ledger, queue) => {
  @Injectable()
  @Validated()
  class Orders {
    @RabbitSubscribe(queue) on(@RabbitPayload() order: Order) {
      ledger.handle(this, order);
    }
  }
  return [Orders];
};

it.each([
  ['a bare parameter', undecorated()],
  ['@RabbitPayload()', decorated],
])('rejects an invalid message for %s, where the library would requeue it for ever', async (_what, consumers) => {
  const { ledger, publish, stop } = await setUp(consumers);
  await publish(valid(1), invalid(2), valid(3));
  await eventually(() => ledger.handled.length === 2);
  expect(await stop()).toEqual({ waiting: 0, dead: [2] });
  expect(ledger.ids).toEqual([1, 3]);
  expect(ledger.logger.lines).toEqual([`warn: Rejected an invalid event in Orders: on.order.${TOO_FEW}`]);
});

it.each([
  'acts as SentryGlobalFilter does',
  'returns nothing',
  'rejects with the exception',
  'answers with an error of its own',
  'gives an empty stream',
] as const)('rejects an invalid message after a global filter that %s', async (what) => {
  const { seen, provider } = globalFilter(generalFilters[what]);
  const { ledger, publish, stop } = await setUp((...args) => [...decorated(...args), provider]);
  await publish(valid(1), invalid(2), valid(3));
  await eventually(() => ledger.handled.length === 2);
  expect(await stop()).toEqual({ waiting: 0, dead: [2] });
  expect(seen).toEqual([expect.any(ConstraintViolationException)]);
  expect(ledger.refusals).toEqual([`warn: Rejected an invalid event in Orders: on.order.${TOO_FEW}`]);
});

it('lets the library requeue a message that could not be checked', async () => {
  const { ledger, publish, stop } = await setUp(decorated);
  await publish(uncheckable(1));
  await eventually(() => ledger.handled.length === 1);
  expect(await stop()).toEqual({ waiting: 0, dead: [] });
  expect(ledger.logger.lines).toContain(COULD_NOT_RUN);
});

it("leaves an invalid message to the consumer's own errorHandler", async () => {
  const errors: unknown[] = [];
  const errorHandler = (channel, message, error) => {
    errors.push(error);
    channel.ack(message);
  };
  const { ledger, publish, stop } = await setUp(undecorated({ errorHandler }));
  await publish(invalid(1), valid(2));
  await eventually(() => ledger.handled.length === 1);
  expect(await stop()).toEqual({ waiting: 0, dead: [] });
  expect(errors).toEqual([expect.any(ConstraintViolationException)]);
});

it('rejects an invalid request, and answers it with the fault', async () => {
  const { queue, connection, stop } = await setUp((_ledger, options) => {
    @Injectable()
    @Validated()
    class Orders {
      @RabbitRPC({ ...options, routingKey: options.queue }) place(order: Order) {
        return { id: order.id };
      }
    }
    return [Orders];
  });
  const ask = (payload: Order) => connection.request({ exchange: '', routingKey: queue, payload, timeout: PATIENCE });
  expect(await ask(invalid(1))).toMatchObject(tooFewFault);
  expect(await ask(valid(2))).toEqual({ id: 2 });
  expect(await stop()).toEqual({ waiting: 0, dead: [1] });
});

it('accounts for 10,000 messages between two consumers', async () => {
  const both: Consumers = (...args) => [...decorated(...args), ...undecorated()(...args)];
  const { ledger, publish, stop } = await setUp(both, 50);
  await publish(...mixed);
  await eventually(() => ledger.handled.length + ledger.refusals.length >= mixed.length);
  expect(await stop()).toEqual({ waiting: 0, dead: invalidIds });
  ledger.expectEveryMixedMessage();
});
