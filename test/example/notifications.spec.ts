import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { type RunningService, startService } from './running-service.js';
import { itBehavesLikeTheService } from './service-behaviour.js';

describe('the example service on sql.js', () => {
  let service: RunningService;
  beforeAll(async () => {
    service = await startService();
  });
  afterAll(() => service?.stop());

  itBehavesLikeTheService(() => service);

  it('enforces the types that no decorator restates', async () => {
    const codesFor = (subscriber?: object) =>
      service
        .send('subscribe', { topicId: 1, subscriber })
        .catch(({ errors }) => errors.map(({ path, code }) => `${path} ${code}`));
    expect(await codesFor()).toEqual(['subscriber NotNull']);
    expect(await codesFor({ name: 'Ada' })).toEqual(['subscriber.email NotNull']);
  });

  it('serves Swagger UI, with the constraints in its document', async () => {
    expect((await service.http('GET', '/docs')).body).toContain('<div id="swagger-ui">');
    const { body } = await service.http('GET', '/docs-json');
    expect(body.components.schemas.Subscriber).toMatchObject({
      required: ['name', 'email'],
      properties: { name: { type: 'string', maxLength: 80 }, email: { type: 'string', maxLength: 254 } },
    });
  });
});
