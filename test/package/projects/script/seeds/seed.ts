import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../src/app.module.js';
import { Seeds } from './seeds.service.js';

@Module({ imports: [AppModule], providers: [Seeds] })
class SeedModule {}

async function seed(): Promise<void> {
  const context = await NestFactory.createApplicationContext(SeedModule, { logger: false, abortOnError: false });
  try {
    context.get(Seeds).add({ lines: [{ quantity: 1 }], status: 'lost', address: null } as never);
  } catch (error) {
    process.stdout.write(`refused: ${error.violations.map(({ path, code }) => `${path} ${code}`)}\n`);
  }
}

void seed();
