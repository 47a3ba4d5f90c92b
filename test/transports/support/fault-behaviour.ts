import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { afterAll, beforeAll, beforeEach, expect, it } from '@jest/globals';
import type { FaultError } from 'nestjs-method-validation';
import { type Connection, RecordingLogger, type Setup } from './harness.js';
import type { MessageSetup } from './messages.js';
import { order } from './orders.js';

export const tooFew = { code: 'Min', message: 'must be greater than or equal to 1', params: { value: 1 } };
export const blank = { code: 'NotBlank', message: 'must not be blank', params: {} };
export const invalidOrder = order({
  customer: ' ',
  lines: [
    { sku: 'tea', qty: 1 },
    { sku: 'jam', qty: -1 },
  ],
});
export const invalidOrderErrors: FaultError[] = [
  { path: 'customer', in: 'body', pointer: '#/customer', ...blank },
  { path: 'lines[1].qty', in: 'body', pointer: '#/lines/1/qty', ...tooFew },
];

/** What every transport must do, seen through its real client. */
export function itAnswersWithFaults({ wire, start }: Setup) {
  const logger = new RecordingLogger();
  let server: Connection;

  // A validator that does not hang answers within microtasks, so even a busy machine never reaches this limit.
  const options = { limits: { timeoutMs: 50 } };
  beforeAll(async () => void (server = await start(logger, { options })));
  afterAll(() => server?.close());
  beforeEach(() => void (logger.entries.length = server.orders.accepted.length = 0));

  it('serves a valid call', async () => {
    expect(await server.call('place', order())).toEqual({ result: { id: 1 } });
    expect(server.orders.accepted).toEqual(['ada']);
  });

  it("names a handler's violations as the client sent them, and logs nothing", async () => {
    expect(await server.call('place', invalidOrder)).toEqual({ error: wire.clientFault(invalidOrderErrors) });
    expect(server.orders.accepted).toEqual([]);
    expect(logger.lines).toEqual([]);
  });

  it('reports the violations of a service below a plain handler', async () => {
    const errors = [
      { path: 'order.customer', ...blank },
      { path: 'order.lines[1].qty', ...tooFew },
    ];
    expect(await server.call('relay', invalidOrder)).toEqual({ error: wire.clientFault(errors) });
    expect(server.orders.accepted).toEqual([]);
  });

  it.each(['place', 'relay'] as const)('hides a bad return value from %s, and logs it once', async (operation) => {
    expect(await server.call(operation, order({ customer: 'unlucky' }))).toEqual({ error: wire.serverFault });
    expect(logger.lines).toEqual([
      'error: Invalid return value in Orders: accept.<return value>.id: must be greater than or equal to 1',
    ]);
  });

  it.each([
    ['fails', 'database-down', 'connection lost'],
    ['fails with a status of its own', 'upstream', 'bad key'],
    ['hangs', 'hanging', 'did not finish'],
  ])('gives a bare server error when a validator %s, and serves the next call', async (_what, sku, cause) => {
    const failing = order({ lines: [{ sku, qty: 1 }] });
    expect(await Promise.all([server.call('place', failing), server.call('relay', failing)])).toEqual([
      { error: wire.serverFault },
      { error: wire.serverFault },
    ]);
    expect(server.orders.accepted).toEqual([]);
    expect(logger.lines).toEqual([expect.stringContaining(cause), expect.stringContaining(cause)]);
    expect(await server.call('place', order())).toEqual({ result: { id: 1 } });
  });

  it('keeps text as text', async () => {
    const sku = 'gone {value} ${1+1} $& "%s"\r\n<a>茶🍵';
    const error = { path: 'order.lines[0].sku', code: 'InStock', message: `${sku} is sold out`, params: {} };
    expect(await server.call('relay', order({ lines: [{ sku, qty: 1 }] }))).toEqual({
      error: wire.clientFault([error]),
    });
  });

  it('shows no sensitive value', async () => {
    const { error } = await server.call('place', order({ pin: 'open sesame' }));
    expect(wire.extent(error)).toEqual({ listed: 1, truncated: false });
    expect(inspect([error, logger.entries], { depth: null })).not.toContain('sesame');
  });

  it('caps a long list and says so', async () => {
    const lines = Array.from({ length: 1500 }, () => ({ sku: 'tea', qty: -1 }));
    const { error } = await server.call('place', order({ lines }));
    const { listed, truncated } = wire.extent(error);
    expect(truncated).toBe(true);
    expect(listed).toBeGreaterThan(50);
    expect(listed).toBeLessThanOrEqual(1000);
  });

  if (wire.carriesLanguage) {
    it("words a service's violations in the client's language", async () => {
      const reply = await server.call(
        'relay',
        order({ lines: [{ sku: 'tea', qty: -1 }] }),
        'tlh, de-AT;q=0.8, en;q=0.5',
      );
      const error = { path: 'order.lines[0].qty', ...tooFew, message: 'mindestens 1' };
      expect(reply).toEqual({ error: wire.clientFault([error]) });
    });
  }
}

export const DROPPED_EVENT =
  'warn: Dropped an invalid event in PlaceListener: placed.order.customer: must not be blank';

export function itDropsInvalidEvents({ start }: MessageSetup) {
  it('logs an invalid event once and handles the next', async () => {
    const logger = new RecordingLogger();
    const server = await start(logger);
    try {
      await server.emit(order({ customer: '' }));
      await server.emit(order({ customer: 'next' }));
      await until(() => server.orders.accepted.length > 0 && logger.lines.length > 0);
      // A round trip, behind which a second delivery would have arrived.
      await server.call('place', invalidOrder);
      expect(server.orders.accepted).toEqual(['next']);
      expect(logger.lines).toEqual([DROPPED_EVENT]);
    } finally {
      await server.close();
    }
  });
}

export async function until(condition: () => boolean) {
  for (let attempt = 0; !condition(); attempt++) {
    if (attempt === 2000) throw new Error(`Gave up waiting for ${condition}`);
    await setTimeout(10);
  }
}
