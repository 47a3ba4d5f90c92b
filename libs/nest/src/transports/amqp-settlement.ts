// RabbitMQ closes a channel on which a message is settled twice, and amqplib does not say which are settled. So the
// channels that we may reject on are watched.
import { getOrCreate, sharedState } from '../../../core/src/internal.js';
import { logUnexpected } from '../faults/fault-log.js';

export interface AmqpMessage {
  readonly fields: { readonly deliveryTag: number; readonly consumerTag?: string };
}

export interface AmqpChannel {
  nack(message: AmqpMessage, allUpTo: boolean, requeue: boolean): void;
}

type Settle = (message: AmqpMessage, ...options: unknown[]) => unknown;

const unsettledTags = sharedState('amqp-unsettled', () => new WeakMap<AmqpChannel, Set<number>>());
/** By their `fields`, which a copy of a message shares. */
const rejected = sharedState('amqp-rejected', () => new WeakSet<object>());

/** Call it before anything can settle the message. */
export function noteUnsettled(channel: AmqpChannel, { fields }: AmqpMessage): void {
  getOrCreate(unsettledTags, channel, () => watchSettlements(channel)).add(fields.deliveryTag);
}

/** Rejects the message without requeueing, unless it is settled. Whoever settles it afterwards is then ignored. */
export function rejectOnce(channel: AmqpChannel, message: AmqpMessage): void {
  if (!unsettledTags.get(channel)?.has(message.fields.deliveryTag)) return;
  try {
    channel.nack(message, false, false);
    rejected.add(message.fields);
  } catch (error) {
    logUnexpected('A message could not be rejected, so RabbitMQ will deliver it again', error);
  }
}

function watchSettlements(channel: AmqpChannel): Set<number> {
  const tags = new Set<number>();
  const methods = channel as unknown as Record<string, Settle | undefined>;
  for (const name of ['ack', 'nack', 'reject', 'ackAll', 'nackAll', 'recover']) {
    const settle = methods[name];
    if (!settle) continue;
    const takesMessage = ['ack', 'nack', 'reject'].includes(name);
    methods[name] = (...args) => {
      const [message, allUpTo] = args;
      if (takesMessage && rejected.has(message.fields)) return undefined;
      const result = settle.apply(channel, args);
      if (!takesMessage) tags.clear();
      else if (name === 'reject' || !allUpTo) tags.delete(message.fields.deliveryTag);
      else for (const tag of tags) if (tag <= message.fields.deliveryTag) tags.delete(tag);
      return result;
    };
  }
  return tags;
}
