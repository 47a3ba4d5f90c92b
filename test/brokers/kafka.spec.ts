// The broker is librdkafka's mock cluster, which speaks Kafka's protocol. It makes topics on demand, with four partitions.
import { setTimeout } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { Controller, type Provider } from '@nestjs/common';
import { EventPattern, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import kafkajs, { type PartitionAssigner } from 'kafkajs';
import { Validated } from 'nestjs-method-validation';
import { generalFilters, globalFilter } from '../transports/support/general-filters.js';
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

const { Kafka, logLevel, PartitionAssigners, Partitioners } = kafkajs;
const client = { brokers: [serverUrl('KAFKA_URL').host], logLevel: logLevel.NOTHING, connectionTimeout: 30_000 };
const kafka = new Kafka(client);
const producerOptions = { createPartitioner: Partitioners.DefaultPartitioner };

/**
 * The leader of a group waits before it hands out the partitions. Unlike Kafka, the mock refuses a member that asks
 * for its partitions after the leader has sent them, and kafkajs then stops that consumer for good.
 */
const afterTheOtherMembers: PartitionAssigner = (config) => {
  const assigner = PartitionAssigners.roundRobin(config);
  return {
    ...assigner,
    async assign(group) {
      if (group.members.length > 1) await setTimeout(2_000);
      return assigner.assign(group);
    },
  };
};

async function setUp(Pattern: (topic: string) => MethodDecorator, consumers = 1, providers: Provider[] = []) {
  const ledger = new Ledger();
  const topic = uniqueName();

  @Controller()
  @Validated()
  class Orders {
    @Pattern(topic) on(@Payload() order: Order) {
      ledger.handle(this, order);
    }
  }

  const options = {
    client,
    postfixId: '',
    consumer: { groupId: topic, maxWaitTimeInMs: 100, partitionAssigners: [afterTheOtherMembers] },
    producer: producerOptions,
    subscribe: { fromBeginning: true },
  };
  const consume = () => ledger.microservice(Orders, { transport: Transport.KAFKA, options }, 'standalone', providers);
  await Promise.all(Array.from({ length: consumers }, consume));

  const [producer, admin] = [kafka.producer(producerOptions), kafka.admin()];
  closeAfterTest(() => Promise.all([producer.disconnect(), admin.disconnect()]));
  await Promise.all([producer.connect(), admin.connect()]);
  return {
    ledger,
    publish: (orders: Order[], partition = 0, headers = {}) =>
      producer.send({ topic, messages: orders.map((order) => ({ value: JSON.stringify(order), partition, headers })) }),
    /** How many records the group is never to be given again. */
    async committed() {
      const [{ partitions }] = await admin.fetchOffsets({ groupId: topic, topics: [topic] });
      return partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
    },
  };
}

it.each([
  ['@EventPattern', EventPattern],
  ['@MessagePattern', MessagePattern],
])('passes an invalid record for a %s, and retries one that could not be checked', async (_name, Pattern) => {
  const { ledger, publish, committed } = await setUp(Pattern);
  await publish([valid(1), invalid(2), uncheckable(3), valid(4)]);
  await eventually(async () => (await committed()) === 4);
  expect(ledger.handled.map(({ id }) => id)).toEqual([1, 3, 4]);
  expect(ledger.logger.lines).toEqual([`warn: Dropped an invalid event in Orders: on.order.${TOO_FEW}`, COULD_NOT_RUN]);
});

it.each(['acts as SentryGlobalFilter does', 'answers so later'] as const)(
  'passes an invalid record, and retries one that could not be checked, under a filter that %s',
  async (what) => {
    const { seen, provider } = globalFilter(generalFilters[what]);
    const { ledger, publish, committed } = await setUp(EventPattern, 1, [provider]);
    await publish([valid(1), invalid(2), uncheckable(3), valid(4)]);
    await eventually(async () => (await committed()) === 4);
    expect(ledger.handled.map(({ id }) => id)).toEqual([1, 3, 4]);
    expect(seen).toHaveLength(2);
    expect(ledger.refusals).toEqual([`warn: Dropped an invalid event in Orders: on.order.${TOO_FEW}`]);
  },
);

it('answers an invalid request, and logs nothing', async () => {
  const replyTopic = uniqueName();
  const replies: string[] = [];
  const requester = kafka.consumer({ groupId: replyTopic, maxWaitTimeInMs: 100 });
  closeAfterTest(() => requester.disconnect());
  await requester.connect();
  await requester.subscribe({ topic: replyTopic, fromBeginning: true });
  const [{ ledger, publish }] = await Promise.all([
    setUp(MessagePattern),
    requester.run({
      eachMessage: async ({ message }) => void replies.push(String(message.headers?.['kafka_nest-err'])),
    }),
  ]);
  await publish([invalid(1)], 0, { kafka_correlationId: '1', kafka_replyTopic: replyTopic });
  await eventually(() => replies.length > 0);
  expect(JSON.parse(replies[0])).toMatchObject(tooFewFault);
  expect(ledger.logger.lines).toEqual([]);
});

it('accounts for 10,000 records between two consumers', async () => {
  const { ledger, publish, committed } = await setUp(MessagePattern, 2);
  for (let batch = 0; batch < 20; batch++) await publish(mixed.slice(batch * 500, (batch + 1) * 500), batch % 4);
  await eventually(async () => (await committed()) === mixed.length);
  ledger.expectEveryMixedMessage();
});
