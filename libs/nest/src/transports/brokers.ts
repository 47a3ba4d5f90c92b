import type { ArgumentsHost } from '@nestjs/common';
import { type InputFormat, sharedState } from '../../../core/src/internal.js';
import { type AmqpChannel, type AmqpMessage, isUnsettled, noteUnsettled, rejectOnce } from './amqp-settlement.js';

/** Where one broker differs from the other message transports. Only a call shows which broker it came through. */
export interface Broker<Context = never> {
  /** A method that this broker's `@Ctx()` object alone has. */
  readonly knownBy: string;
  /** The broker sends only the `message` of an error, and only if that is a string. */
  readonly sendsOnlyMessage?: boolean;
  formatOf?(payload: unknown): InputFormat;
  acceptLanguage?(context: Context): unknown;
  /** Set where the broker waits to hear that the message has failed. */
  rejectionOf?(context: Context, isInvalid: boolean): (() => void) | undefined;
  /** Whether the message needed an acknowledgement, and the user's code has acknowledged or rejected it. */
  isSettled?(context: Context): boolean;
}

const kafka: Broker = {
  knownBy: 'getPartition',
  // Nest parses a message only if it is an object or an array, so a number arrives as text.
  formatOf: (payload) => (typeof payload === 'string' ? 'text' : 'json'),
};

const nats: Broker<{ getHeaders(): { get?(name: string): unknown } | undefined }> = {
  knownBy: 'getHeaders',
  acceptLanguage(context) {
    const headers = context.getHeaders();
    // Header names are case-sensitive.
    return headers?.get?.('Accept-Language') || headers?.get?.('accept-language');
  },
};

/** The deliveries under `noAck: false`, each with its server's `nackOnInternalError`. */
const deliveries = sharedState('rabbitmq-deliveries', () => new WeakMap<AmqpMessage, boolean>());

export function noteDelivery(message: AmqpMessage, channel: AmqpChannel, nacksOnInternalError: boolean): void {
  noteUnsettled(channel, message);
  deliveries.set(message, nacksOnInternalError);
}

const rabbitmq: Broker<{ getMessage(): AmqpMessage; getChannelRef(): AmqpChannel }> = {
  knownBy: 'getChannelRef',
  rejectionOf(context, isInvalid) {
    const message = context.getMessage();
    const rejects = isInvalid ? deliveries.has(message) : deliveries.get(message);
    return rejects ? () => rejectOnce(context.getChannelRef(), message) : undefined;
  },
  isSettled: (context) =>
    deliveries.has(context.getMessage()) && !isUnsettled(context.getChannelRef(), context.getMessage()),
};

/** The server of @rekog/mcp-nest. */
const mcp: Broker = { knownBy: 'getClientCapabilities', sendsOnlyMessage: true };

const brokers: readonly Broker[] = [kafka, nats, rabbitmq, mcp];

export function brokerOf(host: ArgumentsHost): Broker | undefined {
  const context = host.getArgByIndex<Record<string, unknown> | undefined>(1);
  return brokers.find(({ knownBy }) => typeof context?.[knownBy] === 'function');
}
