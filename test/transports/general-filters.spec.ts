import { describe, expect, it } from '@jest/globals';
import { Controller, HttpException, UseInterceptors } from '@nestjs/common';
import { EventPattern, KafkaRetriableException, MessagePattern, Payload } from '@nestjs/microservices';
import {
  ConstraintViolationException,
  ConstraintViolationFilter,
  Min,
  Returns,
  Validated,
} from 'nestjs-method-validation';
import { throwError } from 'rxjs';
import { serveDirectly } from './support/direct-server.js';
import { generalFilters, globalFilter } from './support/general-filters.js';
import { ordersModule, RecordingLogger } from './support/harness.js';

// The brokers' own tests show what then becomes of the message.

@Controller()
@Validated()
class Counts {
  @EventPattern('event') event(@Payload() @Min(1) _count: number) {}
  @MessagePattern('request') @Returns(Min(2)) request(@Payload() @Min(1) count: number) {
    return count;
  }
}

/** With an interceptor, Nest meets the error in a stream. */
@Controller()
@UseInterceptors({ intercept: (_context, next) => next.handle() })
class InterceptedCounts extends Counts {}

const dropped = (name: string) =>
  `warn: Dropped an invalid event in ${name}: event._count: must be greater than or equal to 1`;
const fault = { error: expect.objectContaining({ status: 400, errors: [expect.objectContaining({ code: 'Min' })] }) };

describe.each([Counts, InterceptedCounts])('$name', (controller) => {
  async function start(...filter: Parameters<typeof globalFilter>) {
    const { seen, provider } = globalFilter(...filter);
    const logger = new RecordingLogger();
    const server = await serveDirectly(ordersModule({ controllers: [controller], providers: [provider] }), logger);
    return { seen, logger, deliver: server.deliver.bind(server) };
  }

  it.each(Object.entries(generalFilters))('drops an invalid event after a filter that %s', async (_what, catching) => {
    const { seen, logger, deliver } = await start(catching);
    expect(await deliver('event', 0)).toEqual({ result: undefined });
    expect(seen).toEqual([expect.any(ConstraintViolationException)]);
    expect(logger.lines).toEqual([dropped(controller.name)]);
  });

  it('logs the error of a filter that was written for HTTP', async () => {
    const { logger, deliver } = await start((_, host) => host.switchToHttp().getResponse().status(400), HttpException);
    expect(await deliver('event', 0)).toEqual({ result: undefined });
    expect(logger.lines).toEqual(['error: An exception filter failed', dropped(controller.name)]);
  });

  it('logs an event once where the filter passes it on to ours', async () => {
    const { logger, deliver } = await start((error, host) =>
      new ConstraintViolationFilter().catch(error as never, host),
    );
    expect(await deliver('event', 0)).toEqual({ result: undefined });
    expect(logger.lines).toEqual([dropped(controller.name)]);
  });

  it('lets a filter ask Kafka for the event again', async () => {
    const again = new KafkaRetriableException('later');
    const { logger, deliver } = await start(() => Promise.reject(again));
    expect(await deliver('event', 0)).toEqual({ error: again });
    expect(logger.lines).toEqual([]);
  });

  it('leaves an event to a filter that names our exception', async () => {
    const { logger, deliver } = await start(() => throwError(() => 'mine'), ConstraintViolationException);
    expect(await deliver('event', 0)).toEqual({ error: 'mine' });
    expect(logger.lines).toEqual([]);
  });

  it.each<[keyof typeof generalFilters, unknown]>([
    ['acts as SentryGlobalFilter does', fault],
    ['returns nothing', fault],
    ['rejects with the exception', fault],
    ['answers with an error of its own', { error: 'mine' }],
    ['answers so later', { error: 'mine' }],
    ['answers with a value', { result: 'mine' }],
  ])('answers an invalid request after a filter that %s', async (what, answer) => {
    const { deliver } = await start(generalFilters[what]);
    expect(await deliver('request', 0)).toEqual(answer);
  });

  it('tells the client nothing of a bad result that the filter throws again', async () => {
    const { deliver } = await start(generalFilters['acts as SentryGlobalFilter does']);
    expect(await deliver('request', 1)).toEqual({ error: { status: 'error', message: 'Internal server error' } });
  });
});
