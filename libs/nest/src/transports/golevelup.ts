import type { ArgumentsHost } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { catchError, isObservable, of, throwIfEmpty } from 'rxjs';
import { sharedState } from '../../../core/src/internal.js';
import { logFailedFilter, logInvalidEvent } from '../faults/fault-log.js';
import { moduleClassesOf } from '../nest-internals/providers.js';
import { afterFilter } from './after-filter.js';
import { type AmqpChannel, type AmqpMessage, noteUnsettled, rejectOnce } from './amqp-settlement.js';
import type { Transport } from './transport.js';

interface ErrorHandler {
  readonly name: string;
}

interface Consumer {
  readonly type: 'subscribe' | 'subscribe-batch' | 'rpc';
  readonly channel: AmqpChannel;
  readonly msgOptions: { readonly errorBehavior?: string; readonly errorHandler?: ErrorHandler };
}

interface Connection {
  readonly configuration: { defaultSubscribeErrorBehavior?: string; defaultRpcErrorHandler?: ErrorHandler };
  getConsumer?(consumerTag: string | undefined): Consumer | undefined;
}

interface ConnectionManager {
  getConnections(): Connection[];
}

// The library's connection managers. It keeps one for the whole process, on its module's class.
const managers = sharedState('golevelup-managers', () => new Set<ConnectionManager>());

export function findGolevelupConnections(modules: ModulesContainer): void {
  for (const type of moduleClassesOf(modules)) {
    const { connectionManager } = type as { connectionManager?: ConnectionManager };
    if (type.name === 'RabbitMQModule' && connectionManager) managers.add(connectionManager);
  }
}

/** The consumer of a single message, if an error would make it requeue the message, as it does by default. */
function requeueingConsumerOf(host: ArgumentsHost): Consumer | undefined {
  const tag = host.getArgByIndex<Partial<AmqpMessage> | undefined>(1)?.fields?.consumerTag;
  for (const connection of [...managers].flatMap((manager) => manager.getConnections())) {
    const consumer = connection.getConsumer?.(tag);
    if (!consumer) continue;
    const { defaultRpcErrorHandler, defaultSubscribeErrorBehavior } = connection.configuration;
    const { errorBehavior = defaultSubscribeErrorBehavior, errorHandler } = consumer.msgOptions;
    const handler = errorHandler ?? (consumer.type === 'rpc' ? defaultRpcErrorHandler : undefined);
    return (handler ? handler.name === 'requeueErrorHandler' : errorBehavior === 'REQUEUE') ? consumer : undefined;
  }
  return undefined;
}

/** The consumers of @golevelup/nestjs-rabbitmq, which would get an invalid message back for ever. */
export const golevelup: Transport = {
  contextType: 'rmq',
  inputs: {},
  formatOf: () => 'json',
  requestOf: (context) => context.getArgByIndex(0),
  acceptLanguage: () => undefined,

  answer(host, fault, exception) {
    const consumer = requeueingConsumerOf(host);
    if (!fault || !consumer) throw exception;
    const message = host.getArgByIndex<AmqpMessage>(1);
    // Our rejection takes effect, since the library settles a message only after its handler has returned.
    noteUnsettled(consumer.channel, message);
    rejectOnce(consumer.channel, message);
    if (consumer.type === 'rpc') return fault.body;
    logInvalidEvent('Rejected', fault.report);
    // Nest takes undefined for an exception that no filter handled.
    return null;
  },

  // The library settles a message by what the filter returns, and requeues it only after an error.
  answerAfter(filter, host, fault, exception) {
    if (!fault || !requeueingConsumerOf(host)) return filter();
    const reject = (error: unknown): unknown => {
      logFailedFilter(error, exception);
      return golevelup.answer(host, fault, exception);
    };
    const onResult = (result: unknown): unknown =>
      isObservable(result)
        ? result.pipe(
            throwIfEmpty(() => exception),
            catchError((error: unknown) => of(reject(error))),
          )
        : result;
    return afterFilter(filter, exception, onResult, reject);
  },
};
