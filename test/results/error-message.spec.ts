import { expect, it } from '@jest/globals';
import { Controller } from '@nestjs/common';
import { type CustomTransportStrategy, MessagePattern, Payload, Server } from '@nestjs/microservices';
import { defineConstraint, Min, NotBlank, Returns, Validated } from 'nestjs-method-validation';
import { lastValueFrom } from 'rxjs';
import { type Options, ordersModule, problem, RecordingLogger } from '../transports/support/harness.js';
import { startMicroservice } from '../transports/support/microservice.js';

/** Calls handlers in the same process, as the server of @rekog/mcp-nest does. */
class InProcess extends Server implements CustomTransportStrategy {
  listen(ready: () => void) {
    ready();
  }
  close() {}
  on() {}
  unwrap(): never {
    throw new Error('There is no underlying server');
  }
  async errorOf(pattern: string, data: object, context: object) {
    const reply = this.transformToObservable(await this.getHandlerByPattern(pattern)!(data, context));
    return lastValueFrom(reply).catch((error) => error);
  }
}

const Exists = defineConstraint({ name: 'Exists', status: 404, message: 'does not exist', isValid: (id) => id !== 9 });

class Order {
  @Exists() shop: number;
  @NotBlank() sku: string;
  @Min(1) qty: number;
}

@Controller()
@Validated()
class Tools {
  @MessagePattern('order') order(@Payload() _order: Order) {}
  @MessagePattern('broken') @Returns(NotBlank()) broken() {
    return '';
  }
}

async function errorOf(pattern: string, data: object, options: Options = {}, context = {}) {
  const strategy = new InProcess();
  const module = ordersModule({ controllers: [Tools] }, { options });
  const app = await startMicroservice('standalone', module, { strategy }, new RecordingLogger());
  return strategy.errorOf(pattern, data, context).finally(() => app.close());
}

const invalid = { sku: '', qty: 0 };
const message = 'Validation failed: sku: must not be blank, qty: must be greater than or equal to 1';

it('tells what was wrong in the message of an error, and sends the body that it always did', async () => {
  const error = await errorOf('order', invalid);
  expect(error.message).toBe(message);
  expect(JSON.parse(JSON.stringify(error))).toEqual(problem([expect.anything(), expect.anything()]));
});

it('tells only the violations of the winning status, and nothing of a server fault', async () => {
  expect((await errorOf('order', { ...invalid, shop: 9 })).message).toBe('Validation failed: shop: does not exist');
  expect((await errorOf('broken', {})).message).toBe('Internal server error');
});

it("leaves a format's own message alone, unless it is a list and the reader takes only text", async () => {
  expect((await errorOf('order', invalid, { format: () => ({ ok: false }) })).message).toBe(message);
  expect((await errorOf('order', invalid, { format: () => ({ message: 'Mine' }) })).message).toBe('Mine');
  expect((await errorOf('order', invalid, { format: 'nest' })).message).toHaveLength(2);
  const mcpContext = { getClientCapabilities() {} };
  expect((await errorOf('order', invalid, { format: 'nest' }, mcpContext)).message).toBe(message);
});
