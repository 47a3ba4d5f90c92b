import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import { Body, Controller, Get, type INestApplication, Post, Query, Res, UsePipes } from '@nestjs/common';
import * as gql from '@nestjs/graphql';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import {
  ConvertGroup,
  Default,
  defineConstraint,
  NotBlank,
  Positive,
  Returns,
  SkipValidation,
  Validated,
} from 'nestjs-method-validation';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import { compile, thrownBy, violationsOf } from '../methods/support.js';

// How a transport's call is told from a direct one, and its request learnt, on each transport.

const requests: any[] = [];
const Noted = defineConstraint({ name: 'Noted', isValid: (_value, { request }) => requests.push(request) > 0 });
const Slow = defineConstraint({ name: 'Slow', isValid: async (value) => value !== 13 });

class Note {
  @NotBlank() text: string;
}

@Validated()
class Service {
  run(@Noted() id: number) {
    return id;
  }
}

/** Passes on one argument only, and keeps the metadata that lets Nest find the handler. */
const Narrowing: MethodDecorator = (_target, _key, descriptor: PropertyDescriptor) => {
  const original = descriptor.value;
  descriptor.value = function (only) {
    return original.call(this, only);
  };
};

class PlainBase {
  @Post('inherited')
  inherited(@Body() note: Note) {
    return { isNote: note instanceof Note };
  }
  @Get('order/:any')
  general() {
    return 'general';
  }
}

@Controller()
@Validated()
class Routes extends PlainBase {
  @Get('order/first')
  specific() {
    return 'specific';
  }
  @Get('arguments')
  count(@Query('n') @Positive() n: number, ...rest: unknown[]) {
    return { n, rest };
  }
  @Get('manual')
  manual(@Query('n') @Slow() n: number, @Res() response) {
    response.json({ n });
  }
  @Post('converted')
  converted(@Body() @ConvertGroup(Default, 'draft') note: Note) {
    return note;
  }
  @Get('exempt')
  @SkipValidation()
  exempt(@Query('n') @Positive() n: number, ...rest: unknown[]) {
    return { n, rest };
  }
  @Get('piped')
  @UsePipes({ transform: (value) => Number(value.trim()) })
  piped(@Query('n') @Positive() n: number) {
    return { n };
  }
  @MessagePattern('undecorated')
  undecorated(note: Note, ...rest: unknown[]) {
    return { isNote: note instanceof Note, rest };
  }
  @MessagePattern('copied')
  @UsePipes({ transform: (value) => ({ ...value, text: 'replaced' }) })
  copied(@Payload() note: Note) {
    return note.text;
  }
  @MessagePattern('replaced')
  @UsePipes({ transform: () => ({ text: '' }) })
  replaced(@Payload() _note: Note) {
    return 'ran';
  }
  @MessagePattern('frozen')
  @UsePipes(Object.freeze({ transform: () => ({ text: 'a' }) }))
  frozen(@Payload() _note: Note) {
    return 'ran';
  }
}

@Controller()
class Wrapped {
  @Post('wrapped')
  @Narrowing
  @Validated()
  create(@Body() note: Note) {
    return { isNote: note instanceof Note };
  }
  @Get('wrapped')
  @Narrowing
  @Validated()
  find(@Query('n') @Slow() n: number) {
    return { n };
  }
}

@Controller()
class PlainMessages {
  constructor(private readonly service: Service) {}
  @MessagePattern('plain')
  plain(id: number) {
    return this.service.run(id);
  }
}

@WebSocketGateway()
@Validated()
class Gateway {
  @SubscribeMessage('undecorated')
  undecorated(client, note: Note) {
    return { isNote: note instanceof Note, client: client.id };
  }
}

@WebSocketGateway()
class PlainGateway {
  constructor(private readonly service: Service) {}
  @SubscribeMessage('plain')
  plain(_client, id: number) {
    return this.service.run(id);
  }
}

@gql.Resolver('Item')
class PlainResolver {
  constructor(private readonly service: Service) {}
  @gql.Query('item')
  item() {
    return { id: 4 };
  }
  @gql.ResolveField('plain')
  plain(item) {
    return this.service.run(item.id);
  }
}

@gql.Resolver('Item')
@Validated()
class CheckedResolver {
  @gql.ResolveField('sum')
  @Returns(Slow())
  sum(item, { more }) {
    return item.id + more;
  }
}

let app: INestApplication;
let url: string;
let client: ReturnType<typeof ClientProxyFactory.create>;
let socket: ReturnType<typeof io>;

beforeAll(async () => {
  const typeDefs = 'type Query { item: Item } type Item { plain: Int, sum(more: Int): Int }';
  const module = await compile(
    {
      imports: [gql.GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs })],
      controllers: [Routes, Wrapped, PlainMessages],
      providers: [Service, Gateway, PlainGateway, PlainResolver, CheckedResolver],
    },
    { requestContext: true },
  );
  app = module.createNestApplication({ logger: false });
  const microservice = app.connectMicroservice({ transport: Transport.TCP, options: { host: '127.0.0.1', port: 0 } });
  await app.startAllMicroservices();
  await app.listen(0, '127.0.0.1');
  url = await app.getUrl();
  const { port } = microservice.unwrap<any>().address();
  client = ClientProxyFactory.create({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
  socket = io(url, { transports: ['websocket'] });
});
beforeEach(() => void requests.splice(0));
afterAll(async () => {
  socket?.close();
  await client?.close();
  await app?.close();
});

const codesOr = (answer: any) => answer.errors?.map(({ path, code }) => `${path} ${code}`) ?? answer;
async function http(path: string, body?: unknown) {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  return codesOr(await (await fetch(url + path, body ? post : {})).json());
}
const send = (pattern: string, data: unknown) => firstValueFrom(client.send(pattern, data)).catch(codesOr);

describe('over HTTP', () => {
  it('the body gets its bound arguments and no more', async () => {
    expect(await http('/arguments?n=2')).toEqual({ n: 2, rest: [] });
    expect(await http('/arguments?n=0')).toEqual(['n Positive']);
    expect(await http('/exempt?n=0')).toEqual({ n: '0', rest: [] });
  });

  it('a rule may rest on the implied cascade, which a direct call lacks', async () => {
    expect(await http('/converted', { text: '' })).toEqual({ text: '' });
  });

  it("the user's pipes see nothing extra", async () => {
    expect(await http('/piped?n=3')).toEqual({ n: 3 });
  });

  it('a sync handler with @Res() waits for an async validator', async () => {
    expect([await http('/manual?n=1'), await http('/manual?n=13')]).toEqual([{ n: 1 }, ['n Slow']]);
  });

  it('a handler inherited from a plain class is checked, and routes keep their order', async () => {
    expect(await http('/inherited', { text: 'a' })).toEqual({ isNote: true });
    expect(await http('/inherited', { text: '' })).toEqual(['text NotBlank']);
    expect(await (await fetch(`${url}/order/first`)).text()).toBe('specific');
  });

  it('a decorator that drops arguments does not hide the transport', async () => {
    expect(await http('/wrapped', { text: 'a' })).toEqual({ isNote: true });
    expect(await http('/wrapped', { text: '' })).toEqual(['text NotBlank']);
    expect([await http('/wrapped?n=1'), await http('/wrapped?n=13')]).toEqual([{ n: 1 }, ['n Slow']]);
  });
});

describe('a direct call to a handler', () => {
  it('follows the rules for services: no binding and no implied cascade', () => {
    expect(violationsOf(thrownBy(() => app.get(Routes).count('2' as never)))).toEqual(['n Type']);
    expect(app.get(Routes).inherited({ text: '' })).toEqual({ isNote: false });
  });
});

describe('in a hybrid microservice', () => {
  it('an undecorated parameter is still the payload', async () => {
    expect(await send('undecorated', { text: 'a' })).toEqual({ isNote: true, rest: [] });
    expect(await send('undecorated', { text: '' })).toEqual(['text NotBlank']);
  });

  it('a pipe may copy every argument', async () => {
    expect(await send('copied', { text: '' })).toBe('replaced');
  });

  it('a pipe may replace every argument, even a frozen one', async () => {
    expect(await send('replaced', { text: 'a' })).toEqual(['text NotBlank']);
    expect(await send('frozen', { text: 'a' })).toBe('ran');
  });

  it('a plain handler gives services its message', async () => {
    expect(await send('plain', 7)).toBe(7);
    expect(requests.map((request) => [request.getPattern(), request.getData(), request.getContext()])).toEqual([
      ['plain', 7, requests[0].context],
    ]);
  });
});

describe('in a gateway', () => {
  it('undecorated parameters are still the client and the payload, and the result is acknowledged', async () => {
    expect(await socket.emitWithAck('undecorated', { text: 'a' })).toEqual({ isNote: true, client: socket.id });
    socket.emit('undecorated', { text: '' });
    expect(codesOr(await new Promise((resolve) => socket.once('exception', resolve)))).toEqual(['text NotBlank']);
  });

  it('a plain handler gives services its client', async () => {
    expect(await socket.emitWithAck('plain', 7)).toBe(7);
    expect(requests.map(({ id }) => id)).toEqual([socket.id]);
  });
});

describe('in a field resolver', () => {
  async function query(fields: string) {
    const body = JSON.stringify({ query: `{ item { ${fields} } }` });
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    return ((await response.json()) as any).data.item;
  }

  it("undecorated parameters are still GraphQL's own, and the result may wait for a validator", async () => {
    expect(await query('good: sum(more: 1) bad: sum(more: 9)')).toEqual({ good: 5, bad: null });
  });

  it('a plain one gives services the context of the operation', async () => {
    expect(await query('plain')).toEqual({ plain: 4 });
    expect(requests.map(({ req }) => req.method)).toEqual(['POST']);
  });
});
