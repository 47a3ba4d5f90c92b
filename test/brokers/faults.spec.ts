import { describe, expect, it } from '@jest/globals';
import { headers } from '@nats-io/transport-node';
import { NatsRecordBuilder, Transport } from '@nestjs/microservices';
import {
  DROPPED_EVENT,
  invalidOrder,
  invalidOrderErrors,
  itAnswersWithFaults,
  itDropsInvalidEvents,
  until,
} from '../transports/support/fault-behaviour.js';
import { RecordingLogger } from '../transports/support/harness.js';
import { type Broker, overMessages } from '../transports/support/messages.js';
import { MODES } from '../transports/support/microservice.js';
import { order } from '../transports/support/orders.js';
import { serverUrl } from './support/servers.js';

const redisUrl = serverUrl('REDIS_URL');
const natsUrl = serverUrl('NATS_URL');

const redis: Broker = {
  address: () => ({
    transport: Transport.REDIS,
    options: {
      host: redisUrl.hostname,
      port: Number(redisUrl.port || 6379),
      password: decodeURIComponent(redisUrl.password) || undefined,
    },
  }),
};

const nats = (queue?: string): Broker => ({
  address: () => ({ transport: Transport.NATS, options: { servers: [natsUrl.host], queue } }),
  inLanguage(payload, language) {
    const header = headers();
    header.set('Accept-Language', language);
    return new NatsRecordBuilder(payload).setHeaders(header).build();
  },
});

describe.each([
  ['Redis', redis],
  ['NATS', nats()],
])('%s', (_name, broker) => {
  describe.each(MODES)('a %s microservice', (mode) => {
    describe('requests', () => itAnswersWithFaults(overMessages(broker, mode)));
    describe('events', () => itDropsInvalidEvents(overMessages(broker, mode)));
  });
});

describe('two instances in one NATS queue group', () => {
  it('give the same faults, and log an invalid event once between them', async () => {
    const logger = new RecordingLogger();
    const { wire, start } = overMessages(nats('orders'), 'standalone');
    const refused = [0, 0];
    const instance = (index: number) => start(logger, { options: { onViolation: () => void refused[index]++ } });
    const [first, second] = [await instance(0), await instance(1)];
    try {
      // The server picks a member at random.
      let sent = 0;
      for (; sent < 200 && refused.some((count) => count < 3); sent++) {
        expect(await first.call('place', invalidOrder)).toEqual({ error: wire.clientFault(invalidOrderErrors) });
      }
      expect(Math.min(...refused)).toBeGreaterThanOrEqual(3);
      expect(refused[0] + refused[1]).toBe(sent);

      const accepted = () => [...first.orders.accepted, ...second.orders.accepted];
      await first.emit(order({ customer: '' }));
      await first.emit(order({ customer: 'next' }));
      await until(() => accepted().length > 0 && logger.lines.length > 0);
      await first.call('place', invalidOrder);
      expect(accepted()).toEqual(['next']);
      expect(logger.lines).toEqual([DROPPED_EVENT]);
    } finally {
      await first.close();
      await second.close();
    }
  });
});
