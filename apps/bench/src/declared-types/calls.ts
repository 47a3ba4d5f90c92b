// Times a service call with the order, whose types are declared or else restated by decorators.
import { throws } from 'node:assert/strict';
import type { Type } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { ValidationModule, type ValidationModuleOptions } from 'nestjs-method-validation';
import { many, order } from '../inputs.js';
import { measure } from '../measure.js';
import { DecoratedOrders } from './decorated-orders.js';
import { declaredTypes } from './table.js';
import { TypedOrders } from './typed-orders.js';

async function start<T>(service: Type<T>, options: ValidationModuleOptions): Promise<T> {
  const metadata = { imports: [ValidationModule.forRoot(options)], providers: [service] };
  const container = await Test.createTestingModule(metadata).compile();
  return (await container.init()).get(service);
}

const decorated = await start(DecoratedOrders, {});
const typed = await start(TypedOrders, { declaredTypes });
const subjects = [
  { name: 'decorators', work: (input: never) => decorated.place(input) },
  { name: 'declared types', work: (input: never) => typed.place(input) },
];

const broken = { ...order(1), currency: 'CHF', address: null, lines: [{ sku: 1, quantity: 1 }] };
for (const { work } of subjects) {
  throws(() => work(broken as never), /currency: .*address: .*lines\[0\]\.sku: .*lines\[0\]\.price: /);
}
console.log(JSON.stringify(await measure(subjects, many(order))));
