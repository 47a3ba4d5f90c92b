// Tracks which messages are settled (acknowledged or rejected) on the channels where we may reject one. RabbitMQ closes
// a channel on which a message is settled twice, and amqplib does not keep track.
import { getOrCreate, sharedState } from '../../../core/src/internal.js';
import { logUnexpected } from '../faults/fault-log.js';
import { patchMethod } from '../nest-internals/hooks/patch-method.js';

export interface AmqpMessage {
  readonly fields: { readonly deliveryTag: number; readonly consumerTag?: string };
}

export interface AmqpChannel {
  nack(message: AmqpMessage, allUpTo: boolean, requeue: boolean): void;
}

const unsettledTags = sharedState('amqp-unsettled', () => new WeakMap<AmqpChannel, Set<number>>());
/** The messages that we rejected, by their `fields` object, which a copy of a message shares. */
const rejected = sharedState('amqp-rejected', () => new WeakSet<object>());

/** Call it before anything can settle the message. */
export function noteUnsettled(channel: AmqpChannel, { fields }: AmqpMessage): void {
  getOrCreate(unsettledTags, channel, () => watchSettlements(channel)).add(fields.deliveryTag);
}

export function isUnsettled(channel: AmqpChannel, { fields }: AmqpMessage): boolean {
  return unsettledTags.get(channel)?.has(fields.deliveryTag) ?? false;
}

/** Rejects the message without requeueing, unless it is settled. Whoever settles it afterwards is then ignored. */
export function rejectOnce(channel: AmqpChannel, message: AmqpMessage): void {
  if (!isUnsettled(channel, message)) return;
  try {
    channel.nack(message, false, false);
    rejected.add(message.fields);
  } catch (error) {
    logUnexpected('A message could not be rejected, so RabbitMQ will deliver it again', error);
  }
}

function watchSettlements(channel: AmqpChannel): Set<number> {
  const tags = new Set<number>();
  for (const name of ['ack', 'nack', 'reject', 'ackAll', 'nackAll', 'recover']) {
    if (!(name in channel)) continue;
    const takesMessage = ['ack', 'nack', 'reject'].includes(name);
    patchMethod<[AmqpMessage, unknown], unknown>(channel, name, (settle, args) => {
      const [message, allUpTo] = args;
      if (takesMessage && rejected.has(message.fields)) return undefined;
      const result = settle(...args);
      if (!takesMessage) tags.clear();
      else if (name === 'reject' || !allUpTo) tags.delete(message.fields.deliveryTag);
      else for (const tag of tags) if (tag <= message.fields.deliveryTag) tags.delete(tag);
      return result;
    });
  }
  return tags;
}
