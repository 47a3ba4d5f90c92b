import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Controller, Get, type INestApplication, Query } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Min, Validated } from 'nestjs-method-validation';
import { ordersModule } from './support/harness.js';

@Controller()
@Validated()
class Shelves {
  @Get() count(@Query('shelf') @Min(1) shelf: number) {
    return shelf;
  }
}

describe.each([ExpressAdapter, FastifyAdapter])('the language headers on %p', (Adapter) => {
  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(ordersModule({ controllers: [Shelves] }), new Adapter(), { logger: false });
    app.enableCors({ origin: true });
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());

  it.each([
    ['de-AT', 'de', 'mindestens 1'],
    ['tlh', null, 'must be greater than or equal to 1'],
    ['de-AT, de;q=0', null, 'must be greater than or equal to 1'],
  ])('say of a fault for %j that it varies, and that it is in %s', async (accepted, language, message) => {
    const headers = { 'accept-language': accepted, origin: 'http://127.0.0.1' };
    const response = await fetch(`${await app.getUrl()}?shelf=0`, { headers });
    expect(await response.json()).toMatchObject({ errors: [{ message }] });
    expect(response.headers.get('content-language')).toBe(language);
    expect(response.headers.get('vary')).toBe('Origin, Accept-Language');
  });
});
