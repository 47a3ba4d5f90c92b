import { describe } from '@jest/globals';
import { itAnswersWithFaults, itDropsInvalidEvents } from './support/fault-behaviour.js';
import { DRIVERS, overGraphql } from './support/graphql.js';
import { overGrpc } from './support/grpc.js';
import { overHttp } from './support/http.js';
import { overMessages, tcp } from './support/messages.js';
import { MODES } from './support/microservice.js';
import { overWebSocket } from './support/websocket.js';

describe.each(['Express', 'Fastify'] as const)('HTTP on %s', (adapter) => itAnswersWithFaults(overHttp(adapter)));

describe.each(MODES)('a %s microservice', (mode) => {
  describe('TCP', () => itAnswersWithFaults(overMessages(tcp, mode)));
  describe('TCP events', () => itDropsInvalidEvents(overMessages(tcp, mode)));
  describe.each(['unary', 'server streaming'] as const)('gRPC, %s', (kind) =>
    itAnswersWithFaults(overGrpc(kind, mode)),
  );
});

describe.each(DRIVERS)('GraphQL on %s', (driver) => itAnswersWithFaults(overGraphql(driver)));

describe.each(['socket.io', 'ws'] as const)('WebSockets on %s', (library) =>
  itAnswersWithFaults(overWebSocket(library)),
);
