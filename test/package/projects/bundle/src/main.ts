import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { ConstraintViolationException } from 'nestjs-method-validation';
import { AppModule } from './app.module.js';
import { from, StaysService } from './stays.service.js';
import { tryOrders } from './try-orders.js';

@Module({ imports: [AppModule], providers: [StaysService] })
class StaysModule {}

async function main(): Promise<void> {
  from();
  await tryOrders();
  const app = await NestFactory.createApplicationContext(StaysModule, { logger: false, abortOnError: false });
  try {
    app.get(StaysService).book(0, -1);
  } catch (error) {
    const paths = (error as ConstraintViolationException).violations.map(({ path }) => path);
    process.stdout.write(`refused: ${paths.sort().join()}\n`);
  }
  await app.close();
}

void main();
