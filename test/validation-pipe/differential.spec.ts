// `npm run test:package` copies this folder's differential test into new projects on Nest 10, 11 and 12.
// To explore: PIPE_SEEDS=100-140 npm run jest -- differential. class-validator slows down with each class it knows.
import { Agent, request as httpRequest } from 'node:http';
import { afterAll, expect, it } from '@jest/globals';
import { type INestApplication, ValidationPipe } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { ValidationModule } from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { userCalls } from './random-dtos.js';
import { controllerOf, randomOptions, randomRoute, type Request } from './random-routes.js';
import { Random } from './random.js';

const [first, last] = (process.env.PIPE_SEEDS ?? '1-16').split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
const [ROUTES, REQUESTS] = [12, 6];

const agent = new Agent({ keepAlive: true });
afterAll(() => agent.destroy());

async function start(metadata: object, ...pipes: ValidationPipe[]): Promise<INestApplication> {
  const module = await Test.createTestingModule(metadata).compile();
  const app = module.createNestApplication({ logger: false, forceCloseConnections: true }).useGlobalPipes(...pipes);
  await app.listen(0, '127.0.0.1');
  return app;
}

function answerOf(app: INestApplication, route: number, { path, body, contentType }: Request) {
  const { port } = app.getHttpServer().address();
  const headers = contentType ? { 'content-type': contentType } : {};
  userCalls.length = 0;
  return new Promise<{ status?: number; body: string; userCalls: string[] }>((resolve, reject) => {
    const options = { host: '127.0.0.1', port, agent, method: 'POST', path: `/${route}/${path}`, headers };
    httpRequest(options, async (response) => {
      const text = (await response.setEncoding('utf8').toArray()).join('');
      resolve({ status: response.statusCode, body: text, userCalls: [...userCalls].sort() });
    })
      .on('error', reject)
      .end(body);
  });
}

const verdicts = { accepted: 0, refused: 0, crashed: 0 };

it.each(seeds)(
  'answers as ValidationPipe does, for the DTOs, options and requests of seed %i',
  async (seed) => {
    const random = new Random(seed);
    const options = randomOptions(random);
    const routes = Array.from({ length: ROUTES }, () => randomRoute(random));
    const theirs = await start({ controllers: [controllerOf(routes)] }, new ValidationPipe(options));
    const imports = [ValidationModule.forRoot({ ...validationPipeOptions(options), compile: seed % 4 !== 0 })];
    const ours = await start({ controllers: [controllerOf(routes)], imports });
    try {
      for (const [index, route] of routes.entries()) {
        for (const request of Array.from({ length: REQUESTS }, route.request)) {
          const expected = await answerOf(theirs, index, request);
          const actual = await answerOf(ours, index, request);
          verdicts[expected.status === 201 ? 'accepted' : expected.status === 500 ? 'crashed' : 'refused']++;
          // The one difference: input that crashes the pipe may be refused instead.
          if (expected.status === 500) expect(actual.status).toBeGreaterThanOrEqual(400);
          else expect({ options, index, request, ...actual }).toEqual({ options, index, request, ...expected });
        }
      }
    } finally {
      await Promise.all([theirs.close(), ours.close()]);
    }
  },
  60_000,
);

it('has compared both accepted and refused requests, and few crashes', () => {
  const total = seeds.length * ROUTES * REQUESTS;
  expect(verdicts.accepted).toBeGreaterThan(total / 4);
  expect(verdicts.refused).toBeGreaterThan(total / 4);
  expect(verdicts.crashed).toBeLessThan(total / 20);
});
