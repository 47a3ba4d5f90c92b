import { once } from 'node:events';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Injectable } from '@nestjs/common';
import * as gql from '@nestjs/graphql';
import {
  defineConstraint,
  Min,
  Returns,
  toStandardSchema,
  Valid,
  Validated,
  Validator,
} from 'nestjs-method-validation';
import { WebSocket } from 'ws';
import { DRIVERS, serveGraphql } from './support/graphql.js';
import { RecordingLogger } from './support/harness.js';
import { post } from './support/http.js';

const Unreachable = defineConstraint({
  name: 'Unreachable',
  message: 'unused',
  async isValid(value: number) {
    if (value === 2) throw new Error('private detail');
    if (value === 3) throw 'private detail';
    return true;
  },
});

@Injectable()
@Validated()
class Shelves {
  async count(@Unreachable() shelf: number) {
    return shelf;
  }
}

class Shelf {
  @Unreachable() id = 2;
}

async function* twoEvents() {
  yield* [1, 2];
}

@gql.ObjectType()
class Shop {
  @gql.Field() name: string;
}

@gql.InputType({ isAbstract: true })
class Counted {
  @gql.Field(() => gql.Int, { name: 'quantity' }) @Min(1) qty: number;
}

@gql.InputType()
class Line extends Counted {}

@gql.ArgsType()
class Basket {
  @gql.Field(() => [Line], { name: 'items' }) @Valid(() => Line) lines: Line[];
}

const shelves = {} as { service: Shelves };
const count = (shelf: number) => shelves.service.count(shelf);

@gql.Resolver(() => Shop)
@Validated()
class CheckedResolver {
  @gql.Query(() => Shop) shop() {
    return { name: 'corner' };
  }
  @gql.Query(() => gql.Int) price(
    @gql.Args() _basket: Basket,
    @gql.Args('gift') _gift: Line,
    @gql.Args('extras', { type: () => [Line] }) @Valid(() => Line) _extras: Line[],
  ) {
    return 1;
  }
  @gql.ResolveField(() => gql.Int) stock(@gql.Args('shelf') @Unreachable() shelf: number) {
    return shelf;
  }
  @gql.Subscription(() => gql.Int, { resolve: (event) => event }) @Returns(Unreachable()) async *checked() {
    yield* twoEvents();
  }
  @gql.Subscription(() => gql.Int, { resolve: (event) => event }) refused(@gql.Args('shelf') @Min(1) _shelf: number) {
    return twoEvents();
  }
}

@gql.Resolver(() => Shop)
class PlainResolver {
  constructor(private readonly validator: Validator) {}

  @gql.ResolveField(() => gql.Int) validated() {
    return this.validator.validate(new Shelf());
  }
  @gql.ResolveField(() => gql.Int) parsed() {
    return toStandardSchema(Shelf, { validator: this.validator })['~standard'].validate({});
  }
  @gql.ResolveField(() => gql.Int) total() {
    return count(2);
  }
  @gql.ResolveField(() => [gql.Int]) totals() {
    return [1, 2].map(count);
  }
  @gql.ResolveField(() => gql.Int) own() {
    throw new Error('meant for the client');
  }
  @gql.Subscription(() => gql.Int, { resolve: count }) resolved() {
    return twoEvents();
  }
  @gql.Subscription(() => gql.Int, { resolve: (event) => event }) async *relayed() {
    for await (const event of twoEvents()) yield await count(event);
  }
}

describe.each(DRIVERS)('GraphQL on %s', (driver) => {
  const logger = new RecordingLogger();
  let server: Awaited<ReturnType<typeof serveGraphql>>;
  beforeAll(async () => {
    const subscriptions = driver === 'Apollo' ? { subscriptions: { 'graphql-ws': true } } : { subscription: true };
    const providers = [CheckedResolver, PlainResolver, Shelves];
    server = await serveGraphql(driver, { autoSchemaFile: true, ...subscriptions }, providers, logger);
    shelves.service = server.app.get(Shelves);
  });
  afterAll(() => server.app.close());
  beforeEach(() => void (logger.entries = []));

  const ask = async (query: string): Promise<any> => (await post(server.url, { query })).json();

  /** All that the server sends, up to the subscription's end. */
  async function subscribe(field: string) {
    const socket = new WebSocket(server.url.replace('http', 'ws'), 'graphql-transport-ws');
    const received: string[] = [];
    socket.on('open', () => socket.send('{"type":"connection_init"}'));
    socket.on('message', (text) => {
      const { type, payload } = JSON.parse(String(text));
      const request = { id: '1', type: 'subscribe', payload: { query: `subscription { ${field} }` } };
      if (type === 'connection_ack') socket.send(JSON.stringify(request));
      else if (payload) received.push(JSON.stringify(payload));
      if (type === 'error' || type === 'complete') socket.close();
    });
    const [, reason] = await once(socket, 'close');
    return [...received, String(reason)].join('\n');
  }

  const logged = () => logger.lines.filter((line) => line.includes('private detail'));
  const ONCE = ['error: A check could not run: private detail'];

  it.each(['stock(shelf: 2)', 'stock(shelf: 3)', 'validated', 'parsed', 'total', 'totals'])(
    "hides and logs a validator's error in the field %s",
    async (field) => {
      const { errors } = await ask(`{ shop { ${field} } }`);
      expect(errors).toMatchObject([
        { message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } },
      ]);
      expect(JSON.stringify(errors)).not.toContain('private');
      expect(logged()).toEqual(ONCE);
    },
  );

  it.each(['checked', 'resolved', 'relayed'])('hides and logs it in the running subscription %s', async (field) => {
    const received = await subscribe(field);
    expect(received).toContain(`{"data":{"${field}":1}}`);
    expect(received).toMatch(/Internal server error/i);
    expect(received).not.toContain('private');
    expect(logged()).toEqual(ONCE);
  });

  it("gives paths in the schema's names", async () => {
    const { errors } = await ask(
      '{ price(items: [{ quantity: 0 }], gift: { quantity: 0 }, extras: [{ quantity: 0 }]) }',
    );
    expect(errors[0].extensions.errors).toMatchObject([
      { path: 'items[0].quantity', pointer: '#/items/0/quantity' },
      { path: 'gift.quantity', pointer: '#/gift/quantity' },
      { path: 'extras[0].quantity', pointer: '#/extras/0/quantity' },
    ]);
  });

  it('refuses the bad arguments of a subscription', async () => {
    expect(await subscribe('refused(shelf: 0)')).toContain('"path":"shelf"');
  });

  it('leaves other results and errors alone', async () => {
    expect(await ask('{ shop { stock(shelf: 1) } }')).toEqual({ data: { shop: { stock: 1 } } });
    expect((await ask('{ shop { own } }')).errors).toMatchObject([{ message: 'meant for the client' }]);
  });
});
