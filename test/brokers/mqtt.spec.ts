import { expect, it } from '@jest/globals';
import { Controller } from '@nestjs/common';
import { ClientProxyFactory, EventPattern, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { connectAsync } from 'mqtt';
import { Validated } from 'nestjs-method-validation';
import { lastValueFrom } from 'rxjs';
import { settle } from '../transports/support/harness.js';
import {
  closeAfterTest,
  COULD_NOT_RUN,
  invalid,
  Ledger,
  mixed,
  Order,
  TOO_FEW,
  tooFewFault,
  uncheckable,
  valid,
} from './support/ledger.js';
import { eventually, serverUrl, uniqueName } from './support/servers.js';

const url = serverUrl('MQTT_URL').href;

async function setUp(Pattern: (topic: string) => MethodDecorator, consumers = 1) {
  const ledger = new Ledger();
  const topic = uniqueName();

  @Controller()
  @Validated()
  class Orders {
    @Pattern(consumers > 1 ? `$share/${topic}/${topic}` : topic) on(@Payload() order: Order) {
      ledger.handle(this, order);
      return order.id;
    }
  }

  for (let count = 0; count < consumers; count++) {
    const options = { url, subscribeOptions: { qos: 1 } };
    const { app } = await ledger.microservice(Orders, { transport: Transport.MQTT, options });
    // Nest does not wait for its subscription, but the broker answers in order.
    await (app as any).unwrap().subscribeAsync(uniqueName());
  }
  const publisher = await connectAsync(url);
  closeAfterTest(() => publisher.endAsync());
  const publish = (orders: Order[]) =>
    Promise.all(orders.map((order) => publisher.publishAsync(topic, JSON.stringify(order), { qos: 1 })));
  return { ledger, topic, publish };
}

it.each([
  ['@EventPattern', EventPattern],
  ['@MessagePattern', MessagePattern],
])('logs an invalid event for a %s once, and one that could not be checked', async (_name, Pattern) => {
  const { ledger, publish } = await setUp(Pattern);
  await publish([valid(1), invalid(2), uncheckable(3), valid(4)]);
  await eventually(() => ledger.handled.length === 2 && ledger.logger.lines.length >= 2);
  expect(ledger.ids).toEqual([1, 4]);
  expect(ledger.logger.lines.sort()).toEqual([
    COULD_NOT_RUN,
    `warn: Dropped an invalid event in Orders: on.order.${TOO_FEW}`,
  ]);
});

it('answers an invalid request, and logs nothing', async () => {
  const { ledger, topic } = await setUp(MessagePattern);
  const client = ClientProxyFactory.create({ transport: Transport.MQTT, options: { url } });
  closeAfterTest(() => client.close());
  expect(await settle(lastValueFrom(client.send(topic, invalid(1))))).toMatchObject({ error: tooFewFault });
  expect(await lastValueFrom(client.send(topic, valid(2)))).toBe(2);
  expect(ledger.logger.lines).toEqual([]);
});

it('accounts for 10,000 messages between two consumers', async () => {
  const { ledger, publish } = await setUp(MessagePattern, 2);
  for (let start = 0; start < mixed.length; start += 500) await publish(mixed.slice(start, start + 500));
  await eventually(() => ledger.handled.length + ledger.refusals.length >= mixed.length);
  ledger.expectEveryMixedMessage();
});
