import { jest } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import type { LoggerService, Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Args, GraphQLModule, Mutation, Resolver } from '@nestjs/graphql';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Validated } from 'nestjs-method-validation';
import { type Extra, extentOf, ordersModule, outsideHttp, type Setup } from './harness.js';
import { post } from './http.js';
import { Order, Orders } from './orders.js';

@Resolver()
@Validated()
class PlaceResolver {
  constructor(private readonly orders: Orders) {}

  @Mutation('place')
  place(@Args() order: Order) {
    return this.orders.accept(order);
  }
}

@Resolver()
class RelayResolver {
  constructor(private readonly orders: Orders) {}

  @Mutation('relay')
  relay(@Args() order: any) {
    return this.orders.accept(order);
  }
}

const typeDefs = `
  input Line { sku: String, qty: Int }
  type Receipt { id: Int }
  type Query { unused: Int }
  type Mutation {
    place(customer: String, pin: String, lines: [Line]): Receipt
    relay(customer: String, pin: String, lines: [Line]): Receipt
  }`;

const mutation = (name: string) => `
  mutation ($customer: String, $pin: String, $lines: [Line]) {
    receipt: ${name}(customer: $customer, pin: $pin, lines: $lines) { id }
  }`;

const place = { path: ['receipt'], locations: [{ line: 3, column: 5 }] };

export const DRIVERS = ['Apollo', 'Mercurius'] as const;
type Driver = (typeof DRIVERS)[number];

async function mercuriusDriver() {
  // It serves only GraphiQL, and jest on Node 20 cannot load it.
  jest.mock('@fastify/static', () => ({}));
  return (await import('@nestjs/mercurius')).MercuriusDriver;
}

export async function serveGraphql(
  driver: Driver,
  config: object,
  providers: Provider[],
  logger: LoggerService,
  extra?: Extra,
) {
  const imports = [
    GraphQLModule.forRoot({ driver: driver === 'Apollo' ? ApolloDriver : await mercuriusDriver(), ...config }),
  ];
  const [module, options] = [ordersModule({ imports, providers }, extra), { logger, abortOnError: false }];
  const app = await (driver === 'Apollo'
    ? NestFactory.create(module, options)
    : NestFactory.create(module, new FastifyAdapter(), options));
  await app.listen(0, '127.0.0.1');
  return { app, url: `${await app.getUrl()}/graphql` };
}

export const overGraphql = (driver: Driver): Setup => ({
  wire: {
    clientFault: (errors) => ({
      ...place,
      message: 'Validation failed',
      extensions: { code: 'BAD_USER_INPUT', errors: outsideHttp(errors) },
    }),
    serverFault: { ...place, message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    extent: ({ extensions }) => extentOf(extensions),
    carriesLanguage: true,
  },
  async start(logger, extra) {
    const { app, url } = await serveGraphql(driver, { typeDefs }, [PlaceResolver, RelayResolver], logger, extra);
    return {
      orders: app.get(Orders),
      async call(operation, variables, language) {
        const response = await post(url, { query: mutation(operation), variables }, language);
        const { data, errors }: any = await response.json();
        return errors ? { error: errors[0] } : { result: data.receipt };
      },
      close: () => app.close(),
    };
  },
});
