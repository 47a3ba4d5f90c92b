import { afterEach, expect, it } from '@jest/globals';
import { Controller, Get, Query } from '@nestjs/common';
import { defineConstraint, Min, Validated } from 'nestjs-method-validation';
import { serve } from '../handlers/support.js';
import { invalidOrder } from './support/fault-behaviour.js';
import { RecordingLogger } from './support/harness.js';
import { overMessages, tcp } from './support/messages.js';

const locales: string[] = [];
const Noting = defineConstraint({ name: 'Noting', isValid: (_, context) => locales.push(context.locale) > 0 });

@Controller()
@Validated()
class Pages {
  @Get() show(@Query('page') @Min(1) page: number, @Query('lang') @Noting() lang?: string) {
    return { page, lang };
  }
}

let close: () => unknown;
afterEach(async () => void (await close()));

it.each(['Express', 'Fastify'])('picks the language before Accept-Language does, on %s', async (adapter) => {
  const resolveLocale = ({ query }: { query: { lang?: string } }) => query.lang?.trim();
  const { app, request } = await serve(adapter, {
    controllers: [Pages],
    options: { resolveLocale, requestContext: true },
  });
  close = () => app.close();
  const languageOf = async (query: string) => {
    const response = await request(`/?page=0${query}`, { headers: { 'accept-language': 'fr, de;q=0.1' } });
    return [response.status, response.headers.get('content-language')];
  };
  locales.length = 0;
  expect(await languageOf('&lang=de_AT')).toEqual([400, 'de']);
  expect(locales).toEqual(['de-AT']);
  // Absent, without messages, malformed, and one that the function trips over.
  for (const query of ['', '&lang=tlh', '&lang=de,es%0A;q=1', '&lang=de&lang=es']) {
    expect(await languageOf(query)).toEqual([400, 'fr']);
  }
});

it('gets the data of a message', async () => {
  const resolveLocale = ({ data }: { data: { customer: string } }) => (data.customer === ' ' ? 'de' : undefined);
  const server = await overMessages(tcp, 'hybrid').start(new RecordingLogger(), { options: { resolveLocale } });
  close = () => server.close();
  expect(JSON.stringify(await server.call('place', invalidOrder))).toContain('muss mehr als Leerzeichen enthalten');
});
