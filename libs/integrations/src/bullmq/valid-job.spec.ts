import { describe, expect, it } from '@jest/globals';
import { Injectable, type Type } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Job, UnrecoverableError } from 'bullmq';
import * as v from 'nestjs-method-validation';
import { ValidJob } from 'nestjs-method-validation/bullmq';

class Order {
  @v.Min(1) qty: number;
  @v.Past() placed?: Date;
  @v.NotNull({ groups: ['gift'] }) note?: string;
  @v.From('ship_to') @v.Trim() @v.Size({ max: 3 }) country?: string;
}

@Injectable()
@v.Validated()
class Stock {
  take(@v.Max(5) _qty: number) {}
}

@Injectable()
@v.Validated({ groups: ([job]: readonly any[]) => (job?.name === 'gift' ? ['gift'] : []) })
class Orders {
  constructor(private readonly stock: Stock) {}

  async process(@ValidJob(() => Order) job: Job<Order>, token?: string) {
    this.stock.take(job.data.qty);
    return [job.data, token];
  }
}

async function start(type: Type, options: v.ValidationModuleOptions = {}) {
  const imports = [v.ValidationModule.forRoot({ strict: true, ...options })];
  const module = await Test.createTestingModule({ imports, providers: [type, Stock] }).compile();
  module.useLogger(false);
  await module.init();
  return (data: unknown, name = 'order') => module.get(type).process({ id: '1', name, data }, 'token');
}

it('binds the data as JSON, and leaves the rest of the job alone', async () => {
  const process = await start(Orders, { unknownProperties: 'reject' });
  const [data, token] = await process({ qty: 1, placed: '2020-01-01T00:00:00Z', ship_to: ' fr ' });
  expect(data).toBeInstanceOf(Order);
  expect([{ ...data }, token]).toEqual([{ qty: 1, placed: new Date('2020-01-01'), country: 'fr' }, 'token']);
});

describe.each(['client', 'server'] as const)('under serviceViolations: %s', (serviceViolations) => {
  it.each([
    [{ qty: 0 }, 'order', 'process.job.data.qty: must be greater than or equal to 1'],
    [{ qty: '1' }, 'order', 'process.job.data.qty: must be a number'],
    [{ qty: 1, ship_to: 'France' }, 'order', 'process.job.data.ship_to: '],
    [{ qty: 1, extra: 1 }, 'order', 'process.job.data.extra: '],
    [{ qty: 1 }, 'gift', 'process.job.data.note: must not be null'],
    [null, 'order', 'process.job.data: '],
    [null, 'gift', 'process.job.data: '],
    ['text', 'order', 'process.job.data: '],
    [[], 'order', 'process.job.data: '],
  ])('fails %j for good, as a job named %s', async (data, name, reason) => {
    const process = await start(Orders, { unknownProperties: 'reject', serviceViolations });
    const error = await process(data, name).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnrecoverableError);
    expect(error.message).toContain(reason);
    expect(error.cause.violations).toHaveLength(1);
  });
});

it("leaves a service's violation to be retried", async () => {
  await expect((await start(Orders))({ qty: 6 })).rejects.toBeInstanceOf(v.ConstraintViolationException);
});

it('holds for a subclass', async () => {
  class RushOrders extends Orders {
    override async process(job: Job<Order>) {
      return [job.data];
    }
  }
  await expect((await start(RushOrders))({ qty: 0 })).rejects.toBeInstanceOf(UnrecoverableError);
});

it('checks the data as it came under bind: false', async () => {
  const process = await start(Orders, { bind: false });
  expect(await process({ qty: 1 })).toStrictEqual([{ qty: 1 }, 'token']);
  await expect(process({ qty: 0 })).rejects.toBeInstanceOf(UnrecoverableError);
});

it('stops start-up without @Validated', async () => {
  @Injectable()
  class Forgetful {
    async process(@ValidJob(() => Order) _job: Job<Order>) {}
  }
  await expect(start(Forgetful)).rejects.toThrow(/Forgetful.*@Validated/s);
});
