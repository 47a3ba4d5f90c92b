// One ordinary application, under every pair of features. To add a feature, give it a route in `app` and rows in
// requests.ts. If it is an option, list its values in setups.ts too, and pass it on in `optionsFor`.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import * as express from '@nestjs/platform-express';
import * as fastify from '@nestjs/platform-fastify';
import type { ValidationModuleOptions } from 'nestjs-method-validation';
import { classValidatorRules, validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { ValidationSubscriber } from 'nestjs-method-validation/typeorm';
import { DataSource } from 'typeorm';
import { json, serve, type Served } from '../handlers/support.js';
import { loadSources } from '../support/declared-types.js';
import { type Answer, parts, type Row } from './requests.js';
import { allSetups, coveringSetups, pairsIn, settingFor, type Setup } from './setups.js';

const folder = new URL('app/', import.meta.url);
const app = await loadSources(
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')])),
);

function optionsFor(setup: Setup): ValidationModuleOptions {
  const { unknownProperties, classValidator, declaredTypes, requestContext, validateHandlers } = setup;
  const input = settingFor('input', setup);
  const pipe = { transform: true, whitelist: input !== 'keep', forbidNonWhitelisted: input === 'reject' };
  // The preset's own setting stays where it says all that the setup does.
  const isImplied =
    classValidator === 'preset' && settingFor('services', setup) === 'keep' && settingFor('results', setup) === 'keep';
  return {
    ...(classValidator === 'preset' && validationPipeOptions(pipe)),
    ...(classValidator === 'adapter' && { ruleSources: [classValidatorRules()] }),
    ...(!isImplied && { unknownProperties }),
    ...(declaredTypes && { declaredTypes: app.declaredTypes }),
    requestContext,
    validateHandlers,
    strict: '0.3',
  };
}

async function database(entities: any[]) {
  const source = await new DataSource({
    type: 'sqljs',
    entities,
    synchronize: true,
  }).initialize();
  const author = await source.manager.save(app.User, { name: 'Grace', password: 'long enough' });
  await source.manager.save(app.Article, { title: 'First', author });
  return source;
}

/** The answer to a row's request, in the form that the row expects. Any other answer is given whole. */
async function answerTo({ request }: Served, [line, body, expected]: Row): Promise<Answer | string> {
  const [method, path] = line.split(' ');
  const response = await request(
    path,
    body === undefined || body instanceof FormData ? { method, body } : json(body, method),
  );
  const text = await response.text();
  const { status, ok } = response;
  if ('gives' in expected && ok) return { gives: JSON.parse(text) };
  if ('refuses' in expected && status === 400) {
    // The preset answers as ValidationPipe does.
    const { errors, message } = JSON.parse(text);
    const entries: string[] = errors?.map((error) => error.path) ?? message;
    const field = new RegExp(`\\b${expected.refuses}\\b`);
    if (entries.some((entry) => field.test(entry))) return expected;
  }
  return 'status' in expected && status === expected.status ? expected : `${status} ${text}`;
}

// All of them take minutes: ALL_SETUPS=1 npm run jest -- --selectProjects compiled --testPathPatterns together
const setups = process.env.ALL_SETUPS ? allSetups : coveringSetups();

it('tries every pair of features', () => {
  expect(new Set(setups.flatMap(pairsIn))).toEqual(new Set(allSetups.flatMap(pairsIn)));
});

it.each(setups)('starts without a warning, and answers every request rightly, under %j', async (setup) => {
  const used = parts.filter(({ needs }) => needs?.(setup) ?? true);
  const source = await database(used.flatMap(({ entities = [] }) => entities.map((name) => app[name])));
  const served = await serve(setup.platform, {
    options: optionsFor(setup),
    controllers: used.flatMap(({ controllers }) => controllers.map((name) => app[name])),
    providers: [
      ...used.flatMap(({ providers = [] }) => providers.map((name) => app[name])),
      ...(setup.subscriber ? [ValidationSubscriber] : []),
      { provide: DataSource, useValue: source },
      {
        provide: 'FileInterceptor',
        useClass: (setup.platform === 'Express' ? express : fastify).FileInterceptor('file'),
      },
    ],
  });
  try {
    const rows = used.flatMap((part) => part.rows(setup));
    const answered: Row[] = [];
    for (const row of rows) answered.push([row[0], row[1], (await answerTo(served, row)) as Answer]);
    expect(answered).toEqual(rows);
  } finally {
    await served.app.close();
    await source.destroy();
  }
});
