import { afterEach, expect, jest } from '@jest/globals';
import { Module, type ModuleMetadata, type Provider, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { defineConstraint, IsInteger, Min, ValidationModule } from 'nestjs-method-validation';
import { RecordingLogger } from '../../transports/support/harness.js';
import { type Mode, startMicroservice } from '../../transports/support/microservice.js';
import { PATIENCE } from './servers.js';

jest.setTimeout(PATIENCE);

const outages = new Set<string>();

/** It cannot run the first time that it meets a text, and passes from then on. */
const AfterAnOutage = defineConstraint({
  name: 'AfterAnOutage',
  message: 'unused',
  async isValid(outage: string) {
    if (outages.has(outage)) return true;
    outages.add(outage);
    throw new Error('connection lost');
  },
});

export class Order {
  @IsInteger() id: number;
  @Min(1) qty: number;
  @AfterAnOutage() outage?: string;
}

export const valid = (id: number): Order => ({ id, qty: 1 });
export const invalid = (id: number): Order => ({ id, qty: 0 });
export const uncheckable = (id: number): Order => ({ id, qty: 1, outage: crypto.randomUUID() });

export const TOO_FEW = 'qty: must be greater than or equal to 1';
export const COULD_NOT_RUN = 'error: A check could not run: connection lost';
export const tooFewFault = { status: 400, errors: [{ path: 'qty', code: 'Min' }] };

/** Every tenth is invalid. */
export const mixed = Array.from({ length: 10_000 }, (_, id) => (id % 10 === 3 ? invalid(id) : valid(id)));
export const idsOf = (orders: readonly Order[]) => orders.map(({ id }) => id).sort((first, second) => first - second);
export const validIds = idsOf(mixed.filter(({ qty }) => qty > 0));
export const invalidIds = idsOf(mixed.filter(({ qty }) => qty === 0));

const closers: (() => unknown)[] = [];
export const closeAfterTest = (close: () => unknown) => void closers.push(close);
afterEach(async () => {
  for (const close of closers.splice(0).reverse()) await close();
});

/** What became of the messages of one test, over all its consumers. */
export class Ledger {
  readonly logger = new RecordingLogger();
  readonly handled: Order[] = [];
  /** The instances whose method ran. */
  readonly consumers = new Set<object>();

  handle(consumer: object, order: Order) {
    this.consumers.add(consumer);
    this.handled.push(order);
  }

  get ids() {
    return idsOf(this.handled);
  }

  get refusals() {
    return this.logger.lines.filter((line) => line.includes(TOO_FEW));
  }

  expectEveryMixedMessage() {
    expect(this.ids).toEqual(validIds);
    expect(this.handled.every((order) => order instanceof Order)).toBe(true);
    expect(this.refusals).toHaveLength(invalidIds.length);
    expect(this.consumers.size).toBe(2);
  }

  async microservice(controller: Type, options: any, mode: Mode = 'standalone', providers: Provider[] = []) {
    const module = moduleOf({ controllers: [controller], providers });
    return closing(await startMicroservice(mode, module, options, this.logger));
  }

  async application(metadata: ModuleMetadata) {
    const options = { logger: this.logger, abortOnError: false };
    return closing(await NestFactory.createApplicationContext(moduleOf(metadata), options));
  }
}

/** The test may close it earlier. */
function closing<App extends { close(): Promise<unknown> }>(app: App) {
  let closed: Promise<unknown> | undefined;
  const close = () => (closed ??= app.close());
  closeAfterTest(close);
  return { app, close };
}

function moduleOf({ imports = [], ...metadata }: ModuleMetadata) {
  @Module({ imports: [ValidationModule.forRoot({ strict: true } as object), ...imports], ...metadata })
  class ConsumerModule {}
  return ConsumerModule;
}
