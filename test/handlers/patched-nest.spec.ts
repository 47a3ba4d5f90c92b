import { createRequire } from 'node:module';
import { afterEach, expect, it, jest } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { Min, Validated } from 'nestjs-method-validation';
import { closedAfterTest } from '../methods/support.js';
import { compile, instance, json, record, serve } from './support.js';

// Handlers are taken by patching Nest, which others patch too, and which may change.

const { version } = createRequire(import.meta.url)('@nestjs/core/package.json');

class Order {
  @Min(1) qty: number;
}

@Controller()
@Validated()
class Orders {
  @Post() place(@Body() order: Order) {
    return record(order);
  }
}

async function served(options = {}) {
  const { app, send } = await serve('Express', { controllers: [Orders], options });
  closedAfterTest(app);
  return (body: object) => send('/', json(body));
}

/** Replaces a method by what `wrap` makes of it, for one test. */
function patch(prototype: any, key: string, wrap: (original: any) => any) {
  const wrapper = wrap(prototype[key]);
  jest.spyOn(prototype, key).mockImplementation(wrapper);
}

afterEach(() => void jest.restoreAllMocks());

it('keeps two applications with one controller apart', async () => {
  const [strips, rejects] = [
    await served({ unknownProperties: 'strip' }),
    await served({ unknownProperties: 'reject' }),
  ];
  expect(await strips({ qty: 1, extra: 1 })).toEqual([instance(Order, { qty: 1 })]);
  expect(await rejects({ qty: 1, extra: 1 })).toEqual([expect.stringMatching(/^body extra: /)]);
});

it('checks calls under a tracing agent that wraps each handler, its route and a method that we patch', async () => {
  const traced: unknown[] = [];
  patch(
    ContextUtils.prototype,
    'getContextFactory',
    (original) =>
      function (this: unknown, ...args: unknown[]) {
        return original.apply(this, args);
      },
  );
  patch(
    RouterExecutionContext.prototype,
    'create',
    (create) =>
      function (this: unknown, target, callback, ...rest) {
        const handler = function (this: unknown, ...args: unknown[]) {
          traced.push(args.length);
          return callback.apply(this, args);
        };
        const route = create.call(this, target, handler, ...rest);
        return (request, ...others) => (traced.push(request.headers.host && request.method), route(request, ...others));
      },
  );
  const send = await served();
  expect(await send({ qty: 0 })).toEqual(['body qty: must be greater than or equal to 1']);
  expect(await send({ qty: 1 })).toEqual([instance(Order, { qty: 1 })]);
  expect(traced).toEqual(['POST', 'POST', 1]);
});

it.each([
  ['handlers', ExternalContextCreator],
  ['routes', RouterExecutionContext],
])('does not start on a Nest that calls %s in another way', async (what, caller) => {
  patch(caller.prototype, 'create', () => (target, callback) => async () => callback.call(target));
  const module = await compile({ controllers: [Orders] });
  await expect(module.init()).rejects.toThrow(
    `does not fit Nest ${version}, which has changed the way in which it calls ${what}.`,
  );
});
