// Times checking and stripping a result that has unknown properties at every level, beside zod's parse of the same value.
import assert from 'node:assert/strict';
import { Injectable } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { Returns, toStandardSchema, Valid, Validated, ValidationModule } from 'nestjs-method-validation';
import * as z from 'zod';
import { Order, User } from '../contenders/our-dtos.js';
import { zodSchemas } from '../contenders/zod.js';
import { many, order, user } from '../inputs.js';
import { measure, type Row } from '../measure.js';

type Parse = (value: unknown) => unknown;

/** Each has a class and a constructor of its own, as entities do. */
class UserRow {}
class OrderRow {}
class CustomerRow {}
class AddressRow {}
class LineRow {}

const hidden = { passwordHash: 'secret', version: 1 };
const plain = (_type: unknown, fields: object): object => ({ ...fields, ...hidden });
const entity = (type: new () => object, fields: object): object => Object.assign(new type(), fields, hidden);

function orders(make: typeof entity): object[] {
  return many(order).map(({ customer, address, lines, ...rest }) =>
    make(OrderRow, {
      ...rest,
      customer: make(CustomerRow, customer),
      address: make(AddressRow, address),
      lines: lines.map((line) => make(LineRow, line)),
    }),
  );
}

const cases = {
  flat: {
    type: User,
    schema: zodSchemas.user,
    shown: many(user),
    values: many(user).map((row) => entity(UserRow, row)),
  },
  plain: { type: Order, schema: zodSchemas.order, shown: many(order), values: orders(plain) },
  entities: { type: Order, schema: zodSchemas.order, shown: many(order), values: orders(entity) },
};
const { type, schema, shown, values } = cases[process.argv[2] as keyof typeof cases];
const compiled = z.compile(schema);
let current: unknown;

@Injectable()
class Handlers {
  @Validated()
  @Returns(Valid(() => type))
  ours(): unknown {
    return current;
  }

  zod(): unknown {
    return schema.parse(current);
  }

  'compiled zod'(): unknown {
    return compiled.parse(current);
  }
}

const container = await Test.createTestingModule({
  imports: [ValidationModule.forRoot({ unknownProperties: { results: 'strip' } })],
  providers: [Handlers],
}).compile();
await container.init();
const handlers = container.get(Handlers);

/** As a transport calls it, less the network. */
function handler(name: keyof Handlers): Parse {
  const call = container.get(ExternalContextCreator).create(handlers, handlers[name], name);
  return (value) => {
    current = value;
    return call();
  };
}

async function rowOf(parsers: Record<string, Parse>, isAsync: boolean): Promise<Row> {
  for (const [name, parse] of Object.entries(parsers)) {
    assert.deepEqual(JSON.parse(JSON.stringify(await parse(values[0]))), shown[0], name);
  }
  const subjects = Object.entries(parsers).map(([name, parse]) => {
    const body = isAsync ? 'parse(value).then(({ id }) => id)' : 'parse(value).id';
    const work = new Function('parse', `return (value) => ${body}; /* ${name} */`)(parse) as () => number;
    return { name, work, isAsync };
  });
  return measure(subjects, values);
}

const { validate } = toStandardSchema<object>(type, { unknownProperties: 'strip' })['~standard'];
const schemas: Record<string, Parse> = {
  ours: (value) => (validate(value) as { value: unknown }).value,
  zod: (value) => schema.parse(value),
  'compiled zod': (value) => compiled.parse(value),
};
const calls = { ours: handler('ours'), zod: handler('zod'), 'compiled zod': handler('compiled zod') };
console.log(JSON.stringify({ handler: await rowOf(calls, true), schema: await rowOf(schemas, false) }));
