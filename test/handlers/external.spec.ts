import { expect, it } from '@jest/globals';
import { assignMetadata, Injectable } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { defineConstraint, Min, Past, Valid, Validated } from 'nestjs-method-validation';
import { rejectionOf, start, violationsOf } from '../methods/support.js';

// What a library does to call a method with Nest's pipes, guards and filters around it.

const KEY = 'library:parameters';
const Delivered: ParameterDecorator = (target, name, index) => {
  const known = Reflect.getMetadata(KEY, target.constructor, name!) ?? {};
  Reflect.defineMetadata(KEY, assignMetadata(known, index, index), target.constructor, name!);
};
const parameters = { exchangeKeyForValue: (type: number, _data, args: unknown[]) => args[type] };

async function deliveryTo(type, name: string, contextType?: string, options = {}) {
  const app = await start({ providers: [type] }, options);
  const consumer = app.get(type);
  const none = undefined;
  return app
    .get(ExternalContextCreator)
    .create(consumer, consumer[name], name, KEY, parameters, none, none, none, contextType);
}

const Slow = defineConstraint({ name: 'Slow', isValid: async (value) => value !== 13 });

class Order {
  @Min(1) qty: number;
  @Past() at?: Date;
}
class Envelope {}

@Injectable()
@Validated()
class Consumer {
  decorated(@Delivered order: Order, @Delivered envelope: Envelope, ...rest: unknown[]) {
    return [order, envelope, rest];
  }
  @Validated() undecorated(order: Order, envelope: Envelope, ...rest: unknown[]) {
    return [order, envelope, rest];
  }
  async batch(@Delivered @Valid(() => Order) orders: Order[], @Delivered @Slow() attempt: number) {
    return [orders, attempt];
  }
}

it.each([
  ['decorated', 'queue'],
  ['decorated', undefined],
  ['undecorated', 'queue'],
  ['undecorated', undefined],
])('binds and checks a class with constraints in a(n) %s parameter, under the context type %s', async (name, type) => {
  const deliver = await deliveryTo(Consumer, name, type, { strict: true });
  const envelope = { id: 1 };
  const [order, ...others] = await deliver({ qty: 1, at: '2020-01-01T00:00:00Z' }, envelope);

  expect(order).toStrictEqual(Object.assign(new Order(), { qty: 1, at: new Date('2020-01-01') }));
  expect(others).toEqual([envelope, []]);
  expect(others[0]).toBe(envelope);
  expect(violationsOf(await rejectionOf(deliver({ qty: 0 }, envelope)))).toEqual(['order.qty Min']);
  expect(violationsOf(await rejectionOf(deliver(undefined, envelope)))).toEqual(['order NotNull']);
});

it('binds what cascades, checks the rest, and blames the sender', async () => {
  const deliver = await deliveryTo(Consumer, 'batch', 'queue', { serviceViolations: 'server' });
  const error = await rejectionOf(deliver([{ qty: 0 }], 13));

  expect((await deliver([{ qty: 1 }], 1))[0][0]).toBeInstanceOf(Order);
  expect([error.getStatus(), violationsOf(error)]).toEqual([400, ['orders[0].qty Min', 'attempt Slow']]);
});

it('says so if the class is not @Validated', async () => {
  @Injectable()
  class Unmarked {
    take(@Delivered _order: Order) {}
    pass(@Delivered _envelope: Envelope) {}
  }

  await deliveryTo(Unmarked, 'pass', 'queue', { strict: true });
  await deliveryTo(Unmarked, 'take', 'queue');
  await expect(deliveryTo(Unmarked, 'take', 'queue', { strict: true })).rejects.toThrow(
    'Unmarked.take: it takes a class with constraints, but without @Validated',
  );
});
