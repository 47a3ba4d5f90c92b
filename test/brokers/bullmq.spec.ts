import { expect, it } from '@jest/globals';
import { BullModule, getQueueToken, Processor, WorkerHost } from '@nestjs/bullmq';
import { Scope } from '@nestjs/common';
import { Job, Queue } from 'bullmq';
import { Validated } from 'nestjs-method-validation';
import { ValidJob } from 'nestjs-method-validation/bullmq';
import { idsOf, invalid, invalidIds, Ledger, mixed, Order, TOO_FEW, uncheckable, valid } from './support/ledger.js';
import { eventually, serverUrl, uniqueName } from './support/servers.js';

const { hostname: host, port } = serverUrl('REDIS_URL');

/** Gives the orders to workers that may try each three times, and waits until all have ended. */
async function work(orders: Order[], { workers = 1, concurrency = 1, scope = Scope.DEFAULT } = {}) {
  const ledger = new Ledger();
  const name = uniqueName();

  @Processor({ name, scope }, { concurrency })
  @Validated()
  class Orders extends WorkerHost {
    async process(@ValidJob(() => Order) job: Job<Order>) {
      ledger.handle(this, job.data);
    }
  }

  const imports = [BullModule.registerQueue({ name, connection: { host, port: Number(port) } })];
  const start = () => ledger.application({ imports, providers: [Orders] });
  const queue = (await start()).app.get<Queue>(getQueueToken(name));
  for (let count = 1; count < workers; count++) await start();
  await eventually(async () => (await queue.getWorkersCount()) === workers);

  for (let first = 0; first < orders.length; first += 500) {
    await queue.addBulk(orders.slice(first, first + 500).map((data) => ({ name, data, opts: { attempts: 3 } })));
  }
  await eventually(async () => (await queue.getJobCountByTypes('completed', 'failed')) === orders.length);
  return { ledger, failed: await queue.getFailed() };
}

it.each([
  ['singleton', Scope.DEFAULT],
  ['request-scoped', Scope.REQUEST],
])('has a %s processor fail an invalid job at once, and retry one that could not be checked', async (_what, scope) => {
  const { ledger, failed } = await work([valid(1), invalid(2), uncheckable(3), valid(4)], { scope });
  expect(ledger.ids).toEqual([1, 3, 4]);
  expect(failed).toMatchObject([{ data: invalid(2), attemptsMade: 1, failedReason: `process.job.data.${TOO_FEW}` }]);
  expect(ledger.logger.lines).toEqual([
    `warn: Rejected an invalid event in Orders: process.job.data.${TOO_FEW}`,
    'error: A check could not run: connection lost',
  ]);
});

it('accounts for 10,000 jobs between two workers', async () => {
  const { ledger, failed } = await work(mixed, { workers: 2, concurrency: 20 });
  expect(idsOf(failed.map(({ data }) => data))).toEqual(invalidIds);
  ledger.expectEveryMixedMessage();
});
