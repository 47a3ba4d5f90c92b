// How to reach the servers of @nestjs/microservices, which know what a handler's context does not say.
import type { ModulesContainer } from '@nestjs/core';
import { optionalRequire } from '@nestjs/core/helpers/optional-require.js';
import type { Observable } from 'rxjs';
import { sharedState } from '../../../../core/src/internal.js';
import { beforeCall } from './patch-method.js';

/** What is learnt of a message before its handler runs. */
export interface ServerWatcher<Message, Channel> {
  /** The server will send no reply for the message that has this context. */
  onEvent(context: unknown): void;
  /** RabbitMQ delivered a message that must be acknowledged or rejected. */
  onUnsettled(message: Message, channel: Channel, nacksOnInternalError: boolean): void;
}

interface MessageServer {
  readonly options?: { readonly noAck?: boolean; readonly nackOnInternalError?: boolean };
}

const watched = sharedState('watched-servers', () => new WeakSet<object>());

/** Tells `watcher` of the messages of every server that the application has, or gets later. */
export function watchMessageServers<Message, Channel>(
  modules: ModulesContainer,
  watcher: ServerWatcher<Message, Channel>,
): void {
  const watch = (server: MessageServer | undefined): void => {
    if (!server || watched.has(server)) return;
    watched.add(server);
    // A custom strategy need not extend Nest's server.
    if ('handleEvent' in server) beforeCall(server, 'handleEvent', ([, , context]) => watcher.onEvent(context));
    const { options } = server;
    const isRabbitMq = 'setupChannel' in server && 'handleMessage' in server;
    // To Nest, `noAck: undefined` is false.
    if (!isRabbitMq || !options || !('noAck' in options) || options.noAck) return;
    beforeCall(server, 'handleMessage', ([message, channel]) => {
      // The message is null once the broker has cancelled the consumer.
      if (message) watcher.onUnsettled(message as Message, channel as Channel, Boolean(options.nackOnInternalError));
    });
  };

  const registry = (modules as { getRpcTargetRegistry?(): Observable<MessageServer> }).getRpcTargetRegistry?.();
  if (registry) return void registry.subscribe(watch);
  // Nest 10 and the first releases of 11 keep no list of servers. They are CommonJS, so this gives the loaded package.
  const { Server } = optionalRequire('@nestjs/microservices') as { Server?: { prototype: object } };
  if (!Server || watched.has(Server)) return;
  watched.add(Server);
  beforeCall(Server.prototype, 'addHandler', (_, server: MessageServer) => watch(server));
}
