import { status as grpc } from '@grpc/grpc-js';
import { describe, expect, it } from '@jest/globals';
import { defineConstraint, mapConstraints } from 'nestjs-method-validation';
import { until } from './support/fault-behaviour.js';
import { DRIVERS, overGraphql } from './support/graphql.js';
import { overGrpc } from './support/grpc.js';
import { RecordingLogger, type Setup } from './support/harness.js';
import { overHttp } from './support/http.js';
import { overMessages, tcp } from './support/messages.js';
import { Order, order } from './support/orders.js';
import { overWebSocket } from './support/websocket.js';

/** A customer named after a status gets that status. */
const Known = defineConstraint({
  name: 'Known',
  isValid(customer: string, { addViolation }) {
    if (Number(customer)) addViolation({ status: Number(customer) });
    return true;
  },
});
const mappings = [mapConstraints(Order, { properties: { customer: Known() } })];
const statuses = [401, 403, 404, 409, 410];

/** The errors for each of `statuses`. */
async function errorsOf({ start }: Setup, operation: 'place' | 'relay') {
  const server = await start(new RecordingLogger(), { options: { mappings, status: 422 } });
  try {
    const errors: any[] = [];
    for (const status of statuses) {
      // Beside these three, the module's status loses.
      const lines = [{ sku: 'tea', qty: status <= 404 ? -1 : 1 }];
      errors.push((await server.call(operation, order({ customer: String(status), lines }))).error);
    }
    expect(server.orders.accepted).toEqual([]);
    return errors;
  } finally {
    await server.close();
  }
}

const codesOf = ({ errors }) => errors.map(({ code }) => code);

describe.each(['place', 'relay'] as const)("a constraint's own status, through %s", (operation) => {
  const titles = ['Unauthorized', 'Forbidden', 'Not Found', 'Conflict', 'Gone'];
  const problems = statuses.map((status, index) => [status, titles[index], ['Known']]);
  const brief = (body) => [body.status, body.title, codesOf(body)];

  it.each(['Express', 'Fastify'] as const)('on %s', async (adapter) => {
    const errors = await errorsOf(overHttp(adapter), operation);
    expect(errors.map(({ status }) => status)).toEqual(statuses);
    expect(errors.map(({ body }) => brief(body))).toEqual(problems);
  });

  it.each([
    ['TCP', overMessages(tcp, 'standalone')],
    ['socket.io', overWebSocket('socket.io')],
    ['ws', overWebSocket('ws')],
  ])('on %s', async (_name, setup) => {
    expect((await errorsOf(setup, operation)).map(brief)).toEqual(problems);
  });

  it('on gRPC', async () => {
    const errors = await errorsOf(overGrpc('unary', 'standalone'), operation);
    expect(errors.map(({ code }) => grpc[code])).toEqual([
      'UNAUTHENTICATED',
      'PERMISSION_DENIED',
      'NOT_FOUND',
      'ALREADY_EXISTS',
      'INVALID_ARGUMENT',
    ]);
    expect(errors.flatMap(({ fieldViolations }) => fieldViolations.map(({ reason }) => reason))).toEqual(
      statuses.map(() => 'KNOWN'),
    );
  });

  it.each(DRIVERS)('on %s', async (driver) => {
    const errors = await errorsOf(overGraphql(driver), operation);
    expect(errors.map(({ extensions }) => [extensions.code, ...codesOf(extensions)])).toEqual(
      ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND', 'CONFLICT', 'BAD_USER_INPUT'].map((code) => [code, 'Known']),
    );
  });
});

it.each([
  ['gRPC', overGrpc('unary', 'standalone'), { code: grpc.INVALID_ARGUMENT }],
  ['GraphQL', overGraphql('Apollo'), { extensions: { code: 'BAD_USER_INPUT' } }],
])("the module's status does not change the code of %s", async (_name, { start }, error) => {
  const server = await start(new RecordingLogger(), { options: { status: 404 } });
  const reply = await server.call('place', order({ customer: '' }));
  await server.close();
  expect(reply).toMatchObject({ error });
});

it('an event with a status of its own is dropped like any invalid one', async () => {
  const logger = new RecordingLogger();
  const server = await overMessages(tcp, 'standalone').start(logger, { options: { mappings } });
  await server.emit(order({ customer: '404' }));
  await until(() => logger.lines.length > 0);
  await server.close();
  expect(logger.lines).toEqual(['warn: Dropped an invalid event in PlaceListener: placed.order.customer: is invalid']);
  expect(server.orders.accepted).toEqual([]);
});
