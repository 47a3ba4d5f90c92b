import { createRequire } from 'node:module';
import { afterAll, beforeAll, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { APP_GUARD } from '@nestjs/core';
import { getRepositoryToken, TypeOrmModule } from '@nestjs/typeorm';
import * as Sentry from '@sentry/nestjs';
import { DataSource, type Repository } from 'typeorm';
import { type ServedModule, serveModule } from '../support/serve-module.js';
import { loadPage } from './load-page.js';
import './require-nest.js';

const require = createRequire(import.meta.url);
const { ClsModule } = require('nestjs-cls');
const { ClsPluginTransactional } = require('@nestjs-cls/transactional');
const { TransactionalAdapterTypeOrm } = require('@nestjs-cls/transactional-adapter-typeorm');

const page = await loadPage('docs/database-recipes.md');

const guard = {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    request.user = request.headers.user && { id: Number(request.headers.user) };
    return true;
  },
};

let served: ServedModule;
let articles: Repository<any>;
beforeAll(async () => {
  const adapter = new TransactionalAdapterTypeOrm({ dataSourceToken: DataSource });
  served = await serveModule({
    imports: [
      page.validation,
      TypeOrmModule.forRoot({ type: 'sqljs', entities: [page.Article], synchronize: true }),
      TypeOrmModule.forFeature([page.Article]),
      ClsModule.forRoot({ global: true, plugins: [new ClsPluginTransactional({ adapter })] }),
    ],
    controllers: [page.ArticlesController],
    providers: [
      page.ArticleLoader,
      page.OwnedValidator,
      page.UniqueSlugValidator,
      page.Drafts,
      { provide: APP_GUARD, useValue: guard },
    ],
  });
  articles = served.app.get(getRepositoryToken(page.Article));
});
afterAll(() => served.app.close());
beforeEach(async () => {
  await articles.clear();
  await articles.query("INSERT INTO article (id, slug, authorId) VALUES (1, 'tea', 7), (2, 'jam', 8)");
});

async function put(id: number, slug: string, user = '7') {
  const headers = { 'content-type': 'application/json', user };
  const init = { method: 'PUT', headers, body: JSON.stringify({ slug }) };
  const response = await fetch(`${await served.app.getUrl()}/articles/${id}`, init);
  const body: any = await response.json();
  return [response.status, ...(body.errors?.map(({ code }) => code) ?? [body.slug])];
}

it('loads the row once for two validators and the method', async () => {
  const find = jest.spyOn(articles, 'findOneBy');
  expect(await put(1, 'green-tea')).toEqual([200, 'green-tea']);
  expect(find.mock.calls).toEqual([[{ id: 1 }], [{ slug: 'green-tea' }]]);
  find.mockRestore();
});

it.each<[string, Parameters<typeof put>, unknown[]]>([
  ['its own slug', [1, 'tea'], [200, 'tea']],
  ["another's slug", [1, 'jam'], [409, 'UniqueSlug']],
  ['a blank slug', [1, ' '], [400, 'NotBlank']],
  ['an unknown article', [3, 'jam'], [404, 'Exists']],
  ["another's article", [2, 'tea'], [403, 'Owned']],
  ['no user', [1, 'tea', ''], [403, 'Owned']],
])('answers a change with %s', async (_what, request, answer) => {
  expect(await put(...request)).toEqual(answer);
});

it('serves a script, which has no request', async () => {
  const controller = served.app.get(page.ArticlesController);
  expect(await controller.update(2, { slug: 'honey' })).toEqual({ id: 2, slug: 'honey', authorId: 8 });
});

describe('a bad result', () => {
  const slug = 'x'.repeat(30);

  it.each([
    ['commitThenCheck', 1],
    ['checkThenCommit', 0],
  ])('of %s leaves %i rows', async (method, rows) => {
    await expect(served.app.get(page.Drafts)[method](slug)).rejects.toMatchObject({ kind: 'return' });
    expect(await articles.countBy({ slug })).toBe(rows);
  });

  it('reaches Sentry, and a bad argument does not', async () => {
    const events: unknown[] = [];
    // Sentry warns that it cannot instrument modules under jest.
    jest.spyOn(console, 'warn').mockImplementationOnce(() => undefined);
    Sentry.init({
      dsn: 'http://key@127.0.0.1/1',
      defaultIntegrations: false,
      transport: () => ({ send: async () => ({}), flush: async () => true }),
      beforeSend: ({ fingerprint, extra }) => (events.push({ fingerprint, extra }), null),
    });
    for (const given of ['', slug]) await expect(served.app.get(page.Drafts).checkThenCommit(given)).rejects.toThrow();
    await Sentry.close();
    expect(events).toEqual([
      { fingerprint: ['Drafts.checkThenCommit'], extra: { violations: ['<return value>.slug Size'] } },
    ]);
  });
});
