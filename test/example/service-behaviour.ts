import { beforeEach, describe, expect, it } from '@jest/globals';
import type { RunningService } from './running-service.js';

const ada = { name: 'Ada', email: 'ada@example.com' };
const subscriptions = '/topics/1/subscriptions';
const deeplyNested = '{"a":'.repeat(10_000) + '1' + '}'.repeat(10_000);
const problem = { type: 'about:blank', title: 'Bad Request', status: 400, detail: 'Validation failed' };
const summary = (fault) => fault.errors.map(({ path, code }) => [path, code]);

/** What the example service does on any database. */
export function itBehavesLikeTheService(service: () => RunningService) {
  const post = (path: string, body: object) => service().http('POST', path, JSON.stringify(body));
  const rows = () => service().database.query('SELECT topic_id, name, email FROM subscriptions ORDER BY id');

  /** Release 0.1.0 has one migration, and 0.2.0 has two. */
  async function revertToMigration(count: number) {
    const { database } = service();
    for (let applied = database.migrations.length; applied > count; applied--) await database.undoLastMigration();
  }

  beforeEach(() => service().database.query('DELETE FROM subscriptions'));

  it('has migrated the database to exactly what the entities describe', async () => {
    const { upQueries } = await service().database.driver.createSchemaBuilder().log();
    expect(upQueries.map(({ query }) => query)).toEqual([]);
  });

  it('is seeded, and adds a topic once', async () => {
    await post('/applications/2/topics', { name: 'Incidents' });
    const { body } = await service().http('GET', '/applications');
    expect(body.map(({ name, topics }) => [name, topics.map((topic) => topic.name)])).toEqual([
      ['Shop', ['Orders', 'Offers']],
      ['Status', ['Incidents']],
    ]);
    expect((await post('/applications/99/topics', { name: 'News' })).status).toBe(404);
  });

  it('finds one application, or answers 404', async () => {
    const { body } = await service().http('GET', '/applications/1');
    expect([body.name, body.topics.map((topic) => topic.name)]).toEqual(['Shop', ['Orders', 'Offers']]);
    expect(await service().http('GET', '/applications/99')).toMatchObject({
      status: 404,
      body: { title: 'Not Found', errors: [{ path: 'applicationId', code: 'ApplicationExists' }] },
    });
    expect((await service().http('GET', '/applications/0')).status).toBe(400);
  });

  it('stores a valid subscription from either transport', async () => {
    const id = expect.any(Number);
    expect(await post(subscriptions, ada)).toMatchObject({ status: 201, body: { id, topicId: 1, ...ada } });
    expect(await service().send('subscribe', { topicId: 2, subscriber: ada })).toEqual({ id, topicId: 2, ...ada });
    expect(await rows()).toEqual([
      { topic_id: 1, ...ada },
      { topic_id: 2, ...ada },
    ]);
  });

  it('renames a subscriber who subscribes again', async () => {
    const first = await post(subscriptions, ada);
    expect((await post(subscriptions, { ...ada, name: 'A.' })).body).toEqual({ ...first.body, name: 'A.' });
    expect(await rows()).toEqual([{ topic_id: 1, name: 'A.', email: ada.email }]);
  });

  it('takes a subscriber however it is padded or capitalised', async () => {
    const first = await post(subscriptions, { name: ' Ada ', email: '\u00a0Ada@Example.COM \n' });
    expect(first.body).toMatchObject(ada);
    const subscriber = { ...ada, email: 'ADA@example.com' };
    expect(await service().send('subscribe', { topicId: 1, subscriber })).toEqual(first.body);
  });

  it('lower-cases the addresses of an earlier release, and loses no row', async () => {
    const { database } = service();
    await revertToMigration(1);
    const stored = ['Ada@example.com', 'ADA@example.com', 'Bo@example.com', 'bo@example.com', 'Éva@example.com'];
    for (const email of stored) {
      await database.query(`INSERT INTO subscriptions (topic_id, name, email) VALUES (1, 'A', '${email}')`);
    }
    await database.runMigrations();
    expect((await rows()).map(({ email }) => email)).toEqual([ada.email, ...stored.slice(1, 4), 'éva@example.com']);
  });

  it('keeps an address that would outgrow its column in lower case', async () => {
    const { database } = service();
    await revertToMigration(1);
    const email = `İ${'a'.repeat(63)}@${'b'.repeat(63)}.${'c'.repeat(63)}.${'d'.repeat(57)}.com`;
    expect([email.length, email.toLowerCase().length]).toEqual([254, 255]);
    await database.query(`INSERT INTO subscriptions (topic_id, name, email) VALUES (1, 'A', '${email}')`);
    await database.runMigrations();
    expect((await service().http('GET', subscriptions)).body).toMatchObject([{ email }]);
  });

  it.each([1, 2])('finds a topic that was stored with outer spaces, after migration %i', async (count) => {
    const { database } = service();
    await revertToMigration(count);
    for (const name of ['\u00a0News ', ' News', ' Incidents']) {
      await database.query(`INSERT INTO topics (application_id, name) VALUES (2, '${name}')`);
    }
    const topics = () => database.query('SELECT id, name FROM topics WHERE id > 3 ORDER BY id');
    const [news, ...others] = await topics();
    await database.runMigrations();

    expect((await post('/applications/2/topics', { name: '\u00a0News ' })).body).toMatchObject({ id: news.id });
    expect(await topics()).toEqual([{ id: news.id, name: 'News' }, ...others]);
    await database.query('DELETE FROM topics WHERE id > 3');
  });

  it('pages through subscriptions and removes one', async () => {
    const first = (await post(subscriptions, ada)).body;
    const second = (await post(subscriptions, { name: 'Bo', email: 'bo@example.com' })).body;
    expect((await service().http('GET', `${subscriptions}?limit=1`)).body).toEqual([first]);
    expect((await service().http('GET', `${subscriptions}?after=${first.id}`)).body).toEqual([second]);
    expect((await service().http('DELETE', `${subscriptions}/${first.id}`)).status).toBe(204);
    expect((await service().http('GET', subscriptions)).body).toEqual([second]);
  });

  it('refuses an unknown topic with the same object over HTTP and TCP', async () => {
    const errors = [{ path: 'topicId', code: 'TopicExists', message: '99 is not a topic', params: {} }];
    expect(await post('/topics/99/subscriptions', ada)).toEqual({
      status: 400,
      type: 'application/problem+json',
      body: { ...problem, errors },
    });
    await expect(service().send('subscribe', { topicId: 99, subscriber: ada })).rejects.toEqual({ ...problem, errors });
    expect(await rows()).toEqual([]);
  });

  it.each([
    ['/topics/abc/subscriptions', 'topicId', 'path', 'Type'],
    ['/topics/2147483648/subscriptions', 'topicId', 'path', 'Range'],
    [`${subscriptions}?limit=101`, 'limit', 'query', 'Range'],
  ])('refuses GET %s', async (url, path, place, code) => {
    const { status, body } = await service().http('GET', url);
    expect([status, body.errors]).toEqual([400, [expect.objectContaining({ path, in: place, code })]]);
  });

  describe.each([
    ['a wrong type', '{"name":5,"email":"ada@example.com"}', 'name', 'Type'],
    ['an array for an object', `[${JSON.stringify(ada)}]`, '', 'Type'],
    ['10,000 levels of nesting', `{"name":${deeplyNested},"email":"ada@example.com"}`, 'name', 'Type'],
    [
      'nesting under an unknown key',
      `{"name":"A","email":"a@example.com","x":${deeplyNested}}`,
      'x',
      'UnknownProperty',
    ],
    ['a character that PostgreSQL cannot store', '{"name":"A\\u0000","email":"a@example.com"}', 'name', 'Pattern'],
    ['text that was not UTF-8', '{"name":"Zo\\ufffd","email":"a@example.com"}', 'name', 'WellDecoded'],
    ['a domain that the configuration blocks', '{"name":"A","email":"a@Spam.example"}', 'email', 'AllowedDomain'],
  ])('given %s', (_, json, path, code) => {
    it('answers 400 over HTTP and stores nothing', async () => {
      const { status, type, body } = await service().http('POST', subscriptions, json);
      expect([status, type, summary(body)]).toEqual([400, 'application/problem+json', [[path, code]]]);
      expect(await rows()).toEqual([]);
    });

    it('answers with the fault over TCP and stores nothing', async () => {
      const { err } = await service().sendText('subscribe', `{"topicId":1,"subscriber":${json}}`);
      expect([err.status, summary(err)]).toEqual([400, [[path ? `subscriber.${path}` : 'subscriber', code]]]);
      expect(await rows()).toEqual([]);
    });
  });

  it('refuses a missing body or payload', async () => {
    const { status, body } = await service().http('POST', subscriptions);
    expect([status, summary(body)]).toEqual([400, [['', 'NotNull']]]);
    expect(summary((await service().sendText('subscribe')).err)).toEqual([['', 'NotNull']]);
    expect(await rows()).toEqual([]);
  });

  it('takes no field from a __proto__ key', async () => {
    const json = '{"name":"Ada","__proto__":{"email":"ada@example.com"}}';
    const { status, body } = await service().http('POST', subscriptions, json);
    const { err } = await service().sendText('subscribe', `{"topicId":1,"subscriber":${json}}`);
    expect([status, err.status]).toEqual([400, 400]);
    expect(summary(body)).toEqual([['email', 'NotNull']]);
    expect(summary(err)).toEqual([['subscriber.email', 'NotNull']]);
    expect({}).not.toHaveProperty('email');
    expect(await rows()).toEqual([]);
  });
}
