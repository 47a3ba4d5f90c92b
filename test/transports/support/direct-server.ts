import type { LoggerService, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Server } from '@nestjs/microservices';
import { lastValueFrom } from 'rxjs';
import { closedAfterTest } from '../../methods/support.js';
import { settle } from './harness.js';

/** A custom transport that calls its handlers itself, and shows how each call ended. */
class DirectServer extends Server {
  listen(done: () => void) {
    done();
  }
  close() {}
  on() {}
  unwrap<T>() {
    return undefined as T;
  }
  deliver(pattern: string, data: unknown) {
    return settle(lastValueFrom(this.transformToObservable(this.getHandlerByPattern(pattern)!(data, {}))));
  }
}

export async function serveDirectly(module: Type, logger: LoggerService | false = false) {
  const strategy = new DirectServer();
  const app = closedAfterTest(await NestFactory.createMicroservice(module, { strategy, logger, abortOnError: false }));
  await app.listen();
  return strategy;
}
