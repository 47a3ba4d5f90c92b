import type { ArgumentsHost } from '@nestjs/common';
import type { InputFormat } from '../../../core/src/internal.js';

/** Where one broker differs from the other message transports. Only a call shows which broker it came through. */
export interface Broker<Context = never> {
  /** A method that this broker's `@Ctx()` object alone has. */
  readonly knownBy: string;
  formatOf?(payload: unknown): InputFormat;
  acceptLanguage?(context: Context): unknown;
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

const brokers: readonly Broker[] = [kafka, nats];

export function brokerOf(host: ArgumentsHost): Broker | undefined {
  const context = host.getArgByIndex<Record<string, unknown> | undefined>(1);
  return brokers.find(({ knownBy }) => typeof context?.[knownBy] === 'function');
}
