import { expect, it } from '@jest/globals';
import { Controller, Module } from '@nestjs/common';
import { ApplicationConfig, NestFactory } from '@nestjs/core';
import { EventPattern, MessagePattern, Payload } from '@nestjs/microservices';
import { Validated, ValidationModule } from 'nestjs-method-validation';
import { closedAfterTest } from '../methods/support.js';
import { serveDirectly } from './support/direct-server.js';
import { generalFilters, globalFilter } from './support/general-filters.js';

// A guard or an interceptor of ours would change the order of calls, and on older versions of Nest the status of SSE.

function setUp(decorate: ClassDecorator = () => undefined) {
  const order: string[] = [];
  @Controller()
  @decorate
  class Writes {
    @EventPattern('put') put(@Payload() _id: number) {
      order.push('put');
    }
  }
  @Controller()
  class Reads {
    @MessagePattern('get') get(@Payload() _id: number) {
      order.push('get');
    }
  }
  const providers = [globalFilter(generalFilters['returns nothing']).provider];
  @Module({ imports: [ValidationModule.forRoot()], controllers: [Writes, Reads], providers })
  class Root {}
  return { Root, order };
}

it.each([
  ['uses nothing of the module', undefined],
  ['is validated', Validated()],
])('lets no request overtake an event whose controller %s', async (_what, decorate) => {
  const { Root, order } = setUp(decorate);
  const server = await serveDirectly(Root);
  await Promise.all([server.deliver('put', 1), server.deliver('get', 1)]);
  expect(order).toEqual(['put', 'get']);
});

it('adds no global interceptor or guard to a hybrid application with a global filter', async () => {
  const app = await closedAfterTest(await NestFactory.create(setUp().Root, { logger: false })).init();
  const config = app.get(ApplicationConfig);
  expect([...config.getGlobalInterceptors(), ...config.getGlobalGuards()]).toEqual([]);
});
