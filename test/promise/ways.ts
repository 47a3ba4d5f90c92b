// The parts that the rows are made of. A declaration is `[emitted type, ...decorators]`, as a compiler applies it.
import { ApolloDriver } from '@nestjs/apollo';
import { Body, Controller, Headers, Inject, Injectable, type ModuleMetadata, Param, Post, Query } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { Args, GraphQLModule, Query as GraphqlQuery, Resolver } from '@nestjs/graphql';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { ConstraintViolationException, Validated, type ValidationModuleOptions } from 'nestjs-method-validation';
import { ValidJob } from 'nestjs-method-validation/bullmq';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import { freePort } from '../transports/support/harness.js';

export type Declaration = readonly [emitted: unknown, ...decorators: any[]];

/** An application, and how to hand it one input. */
export interface Way {
  readonly module: () => ModuleMetadata;
  readonly options?: ValidationModuleOptions;
  /** It needs no server. */
  readonly isDirect?: boolean;
  readonly prepare?: (app: any) => unknown;
  /** Tells whether the input was refused as a violation. Any other failure throws. */
  readonly isRefused: (input: any, app: any) => Promise<boolean>;
}

export interface Setup {
  readonly options?: ValidationModuleOptions;
  /** In place of `@Validated()`. */
  readonly onClass?: any[];
  readonly onMethod?: any[];
  readonly returns?: unknown;
  readonly prepare?: Way['prepare'];
}

/** What the method bodies received. */
export const received: unknown[] = [];

export function dto(properties: Record<string, Declaration>, base: any = class {}, ...onClass: any[]): any {
  class Dto extends base {}
  for (const [key, [emitted, ...decorators]] of Object.entries(properties)) {
    Reflect.decorate([...decorators, Reflect.metadata('design:type', emitted)], Dto.prototype, key);
  }
  return Reflect.decorate(onClass, Dto);
}

/** A class whose method `take` has one parameter, and gives it back. */
export function owner([emitted, ...decorators]: Declaration, setup: Setup, kind: any, entry: any[] = []): any {
  class Owner {
    take(input: unknown) {
      received.push(input);
      return entry.length > 0 ? true : input;
    }
  }
  const all = [
    ...entry,
    ...(setup.onMethod ?? []),
    ...decorators.map((decorator) => (target, key) => void decorator(target, key, 0)),
    Reflect.metadata('design:paramtypes', [emitted]),
    Reflect.metadata('design:returntype', setup.returns),
  ];
  const descriptor = Object.getOwnPropertyDescriptor(Owner.prototype, 'take');
  Object.defineProperty(Owner.prototype, 'take', Reflect.decorate(all, Owner.prototype, 'take', descriptor));
  return Reflect.decorate([kind, ...(setup.onClass ?? [Validated()])], Owner);
}

async function post(app, path: string, init: RequestInit = {}) {
  const response = await fetch((await app.getUrl()) + path, { method: 'POST', ...init });
  const text = await response.text();
  if (!response.ok && response.status !== 400) throw new Error(text);
  return { isRefused: !response.ok, text };
}

const asJson = (input: unknown) => ({ headers: { 'content-type': 'application/json' }, body: JSON.stringify(input) });

/** `request` makes the path and the options of a POST from the input. */
export function route(declared: Declaration, request: (input: any) => [string, RequestInit?], setup: Setup = {}): Way {
  return {
    ...setup,
    module: () => ({ controllers: [owner(declared, setup, Controller(), [Post(['/', '/:id'])])] }),
    isRefused: async (input, app) => (await post(app, ...request(input))).isRefused,
  };
}

/** The declaration brings its own parameter decorator. */
export const json = (declared: Declaration, setup?: Setup) => route(declared, (input) => ['/', asJson(input)], setup);
export const search = (declared: Declaration, setup?: Setup) => route(declared, (input) => [`/?${input}`], setup);

export const body = (declared: Declaration, setup?: Setup) => json([...declared, Body()], setup);
export const form = (declared: Declaration, setup?: Setup) =>
  route([...declared, Body()], (input) => ['/', { body: new URLSearchParams(input) }], setup);
export const wholeQuery = (declared: Declaration, setup?: Setup) => search([...declared, Query()], setup);
export const query = (declared: Declaration, setup?: Setup) => search([...declared, Query('q')], setup);
export const path = (declared: Declaration, name?: 'id') =>
  route([...declared, name ? Param(name) : Param()], (input) => [`/${input}`]);
export const headers = (declared: Declaration, name?: string, setup?: Setup) =>
  route([...declared, Headers(name)], (input) => ['/', { headers: input }], setup);

/** The property `value` of a JSON body. */
export const field = (declared: Declaration, setup?: Setup) =>
  route([dto({ value: declared }), Body()], (value) => ['/', asJson({ value })], setup);

/** A provider, which `call` hands the input. */
export function provider(
  make: () => any,
  call: (service: any, input: any, app: any) => unknown,
  setup: Setup = {},
): Way {
  let token;
  return {
    ...setup,
    isDirect: true,
    module() {
      const made = make();
      token = made.provide ?? made;
      return { providers: [made] };
    },
    async isRefused(input, app) {
      try {
        await call(await app.resolve(token), input, app);
        return false;
      } catch (error) {
        if (error instanceof ConstraintViolationException) return true;
        throw error;
      }
    },
  };
}

export const take = (service, input) => service.take(input);
export const serviceClass = (declared: Declaration, setup: Setup = {}) => owner(declared, setup, Injectable());
export const service = (declared: Declaration, setup?: Setup) =>
  provider(() => serviceClass(declared, setup), take, setup);

/** The body runs before its result is checked, so only what the caller gets counts as received. */
export const result = (returns: unknown, ...onMethod: any[]) =>
  provider(
    () => serviceClass([Object], { returns, onMethod }),
    async (service, input) => {
      try {
        return await service.take(input);
      } catch (error) {
        received.length = 0;
        throw error;
      }
    },
  );

/** A method that a library, such as a broker's client, registers at start-up and calls with Nest's enhancers around it. */
export function consumer(declared: Declaration, setup?: Setup): Way {
  let deliver;
  class Library {
    constructor(
      @Inject(ExternalContextCreator) readonly creator: ExternalContextCreator,
      @Inject('consumer') readonly target: any,
    ) {}
    onModuleInit() {
      deliver = this.creator.create(this.target, this.target.take, 'take');
    }
  }
  const way = provider(
    () => ({ provide: 'consumer', useClass: serviceClass(declared, setup) }),
    (_, input) => deliver(input),
  );
  return { ...way, module: () => ({ providers: [...way.module().providers!, Library] }) };
}

/** The data of a BullMQ job, which its worker hands to the processor directly. */
export const job = (type: any) =>
  provider(
    () => serviceClass([Object, ValidJob(() => type)], { returns: Promise }),
    (processor, data) => processor.take({ data }).catch((error) => Promise.reject(error.cause ?? error)),
  );

export function message(declared: Declaration, decorators = [Payload()]): Way {
  let tcp;
  return {
    module: () => ({ controllers: [owner([...declared, ...decorators], {}, Controller(), [MessagePattern('take')])] }),
    async prepare(app) {
      tcp = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } };
      await app.connectMicroservice(tcp).listen();
    },
    async isRefused(input) {
      const client = ClientProxyFactory.create(tcp);
      const answer: any = await firstValueFrom(client.send('take', input)).catch((error) => error);
      await client.close();
      return answer.status === 400;
    },
  };
}

export const gateway = (declared: Declaration): Way => ({
  module: () => ({
    providers: [owner([...declared, MessageBody()], {}, WebSocketGateway(), [SubscribeMessage('take')])],
  }),
  async isRefused(input, app) {
    const socket = io(await app.getUrl(), { transports: ['websocket'], reconnection: false });
    const answer: any = await new Promise((resolve) => socket.on('exception', resolve).emit('take', input, resolve));
    socket.close();
    return answer.status === 400;
  },
});

let resolvers = 0;

/** The input is the GraphQL text of the argument. The types of @nestjs/graphql are global, so each query has its own name. */
export function resolver(declared: Declaration, type?: () => any): Way {
  const name = `take${resolvers++}`;
  let made;
  return {
    module: () => ({
      imports: [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true })],
      providers: [
        (made ??= owner([...declared, Args('input', { type })], {}, Resolver(), [
          GraphqlQuery(() => Boolean, { name }),
        ])),
      ],
    }),
    async isRefused(input, app) {
      const { text } = await post(app, '/graphql', asJson({ query: `{ ${name}(input: ${input}) }` }));
      return /BAD_USER_INPUT|GRAPHQL_VALIDATION_FAILED/.test(text);
    },
  };
}
