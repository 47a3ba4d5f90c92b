// Prints what depends on the hooks into Nest, for each version of Nest and each way of installing it.
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import {
  type ArgumentsHost,
  Catch,
  Controller,
  ForbiddenException,
  Get,
  Injectable,
  Module,
  type ModuleMetadata,
  Sse,
} from '@nestjs/common';
import { APP_FILTER, BaseExceptionFilter, NestFactory } from '@nestjs/core';
import { ClientProxyFactory, EventPattern, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Min, Returns, Valid, Validated, ValidationModule } from 'nestjs-method-validation';
import { firstValueFrom } from 'rxjs';
import { WebSocket } from 'ws';

const quiet = { logger: false as const, abortOnError: false };

class Order {
  @Min(1) qty!: number;
}

const accept = (order: Order) => ({ isOrder: order instanceof Order });
const codesOr = (answer: { errors?: { code: string }[] }) => answer.errors?.map(({ code }) => code) ?? answer;

/** As Sentry's does, it throws an HttpException again outside HTTP. */
@Catch()
class CatchAll extends BaseExceptionFilter {
  override catch(exception: unknown, host: ArgumentsHost) {
    if (host.getType() !== 'http') throw exception;
    super.catch(exception, host);
  }
}
const catchAll = { provide: APP_FILTER, useClass: CatchAll };

function rootOf(metadata: ModuleMetadata) {
  @Module({ ...metadata, imports: [ValidationModule.forRoot({ strict: true })] })
  class Root {}
  return Root;
}

async function hybrid(metadata: ModuleMetadata, inheritAppConfig = false) {
  const placeholder = createServer().listen(0, '127.0.0.1');
  await once(placeholder, 'listening');
  const options = { host: '127.0.0.1', port: (placeholder.address() as AddressInfo).port };
  await once(placeholder.close(), 'close');

  const app = await NestFactory.create(rootOf(metadata), quiet);
  app.useWebSocketAdapter(new WsAdapter(app.getHttpServer()));
  app.connectMicroservice({ transport: Transport.TCP, options }, { inheritAppConfig });
  await app.startAllMicroservices();
  await app.listen(0, '127.0.0.1');
  const client = ClientProxyFactory.create({ transport: Transport.TCP, options });
  await client.connect();
  return {
    client,
    url: await app.getUrl(),
    send: (pattern: string, data: unknown) => firstValueFrom(client.send(pattern, data)).catch(codesOr),
    close: () => (client.close(), app.close()),
  };
}

@Controller()
@Validated()
class Orders {
  @MessagePattern('place') place(@Payload() order: Order) {
    return accept(order);
  }
}

@WebSocketGateway()
@Validated()
class OrdersGateway {
  @SubscribeMessage('place') place(@MessageBody() order: Order) {
    return { event: 'placed', data: accept(order) };
  }
}

async function validated() {
  const { url, send, close } = await hybrid({ controllers: [Orders], providers: [OrdersGateway] });
  const socket = new WebSocket(url.replace('http', 'ws'));
  await once(socket, 'open');
  const emit = async (data: Order) => {
    socket.send(JSON.stringify({ event: 'place', data }));
    return codesOr(JSON.parse(String((await once(socket, 'message'))[0])).data);
  };
  const message = [await send('place', { qty: -5 }), await send('place', { qty: 1 })];
  const gateway = [await emit({ qty: -5 }), await emit({ qty: 1 })];
  socket.terminate();
  await close();
  return { message, gateway };
}

async function stripped() {
  const Stripped = () => Returns(Valid(() => Order, { unknownProperties: 'strip' }));
  @Controller()
  @Validated()
  class Stored {
    @Get('last') @Stripped() async overHttp() {
      return { qty: 1, cost: 3 };
    }
    @MessagePattern('last') @Stripped() overTcp() {
      return { qty: 1, cost: 3 };
    }
  }
  const { url, send, close } = await hybrid({ controllers: [Stored] });
  const response = await fetch(`${url}/last`, { headers: { connection: 'close' } });
  const results = [await response.json(), await send('last', {})];
  await close();
  return results;
}

async function underCatchAll() {
  const { send, close } = await hybrid({ controllers: [Orders], providers: [catchAll] }, true);
  return send('place', { qty: -5 }).finally(close);
}

async function unused() {
  const order: string[] = [];
  @Controller()
  class Writes {
    @EventPattern('put') put(@Payload() _id: number) {
      order.push('put');
    }
  }
  @Controller()
  class Reads {
    @MessagePattern('get') get(@Payload() _id: number) {
      return order.push('get');
    }
    @Sse('feed') feed() {
      throw new ForbiddenException();
    }
  }
  const { client, url, send, close } = await hybrid({ controllers: [Writes, Reads], providers: [catchAll] });
  client.emit('put', 1);
  await send('get', 1);
  const response = await fetch(`${url}/feed`, { headers: { connection: 'close' } });
  await response.text();
  await close();
  return { order, sseStatus: response.status };
}

async function context() {
  @Injectable()
  @Validated()
  class Stock {
    async take(@Min(1) qty: number) {
      return qty;
    }
  }
  const app = await NestFactory.createApplicationContext(rootOf({ providers: [Stock] }), quiet);
  return app
    .get(Stock)
    .take(0)
    .catch((error: Error) => error.message)
    .finally(() => app.close());
}

async function main() {
  const parts = Object.entries({ validated, stripped, underCatchAll, unused, context });
  const report: Record<string, unknown> = {};
  const wanted = process.argv.slice(2);
  for (const [name, part] of parts) if (wanted.includes(name)) report[name] = await part();
  console.log(JSON.stringify(report));
}

void main();
