import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, it } from '@jest/globals';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import { firstValueFrom } from 'rxjs';
import { loadSources } from '../support/declared-types.js';
import { DRIVERS, serveGraphql } from './support/graphql.js';
import { freePort, ordersModule } from './support/harness.js';
import { post } from './support/http.js';

const generator = fileURLToPath(new URL('support/generate-resources.mjs', import.meta.url));
const resources = ['users:rest', 'books:graphql-code-first', 'jobs:microservice'];
const generated: Record<string, string> = JSON.parse(
  execFileSync(process.execPath, [generator, ...resources], { encoding: 'utf8' }),
);

/** The one replacement, and a first rule in the class that is generated without any. */
function edited(source: string): string {
  const imports = "import { IsInteger, Min, PartialOf } from 'nestjs-method-validation';\n";
  return (
    imports +
    source
      .replace(/import \{ PartialType \}.*|, PartialType(?= \})/, '')
      .replace('extends PartialType(', 'extends PartialOf(')
      .replace(/(class Create\w+Dto) \{\}/, '$1 { exampleField: number; }')
      .replace('exampleField:', '@IsInteger() @Min(1) exampleField:')
  );
}

const project = await loadSources(
  Object.fromEntries(
    Object.entries(generated).map(([path, text]) => [path, path.includes('/dto/') ? edited(text) : text]),
  ),
);

// The shared module of these tests has a service that is not part of the generated project.
const declaredTypes = { ...project.declaredTypes, prebuilt: ['Orders'] };

describe.each([
  ['decorators alone', {}],
  ['declared types', { declaredTypes, unknownProperties: 'reject' as const }],
])('what `nest g resource` generates, with PartialOf and %s', (_, more) => {
  const extra = { options: { validateHandlers: 'all', strict: '0.3', ...more } } as const;
  const quiet = { logger: false, abortOnError: false } as const;
  let close: () => Promise<unknown>;
  afterEach(() => close());

  it('serves REST', async () => {
    const app = await NestFactory.create(ordersModule({ imports: [project.UsersModule] }, extra), quiet);
    close = () => app.close();
    await app.listen(0, '127.0.0.1');
    const send = async (method: string, path: string, body: object) => {
      const headers = { 'content-type': 'application/json' };
      return (await fetch(`${await app.getUrl()}/users${path}`, { method, headers, body: JSON.stringify(body) }))
        .status;
    };
    expect([await send('POST', '', { exampleField: 1 }), await send('POST', '', {})]).toEqual([201, 400]);
    expect([await send('PATCH', '/1', {}), await send('PATCH', '/1', { exampleField: 0 })]).toEqual([200, 400]);
  });

  it.each(DRIVERS)('serves GraphQL on %s', async (driver) => {
    const service = { provide: project.BooksService, useValue: { update: (id) => ({ exampleField: id }) } };
    const providers = [project.BooksResolver, service];
    const { app, url } = await serveGraphql(driver, { autoSchemaFile: true }, providers, false as never, extra);
    close = () => app.close();
    const update = async (input: string): Promise<any> =>
      (await post(url, { query: `mutation { updateBook(updateBookInput: ${input}) { exampleField } }` })).json();
    expect(await update('{ id: 7 }')).toEqual({ data: { updateBook: { exampleField: 7 } } });
    expect(await update('{ id: 7, exampleField: 1 }')).toEqual({ data: { updateBook: { exampleField: 7 } } });
    expect((await update('{ id: 7, exampleField: 0 }')).errors[0].extensions).toMatchObject({
      code: 'BAD_USER_INPUT',
      errors: [{ path: 'updateBookInput.exampleField', code: 'Min' }],
    });
  });

  it('serves messages', async () => {
    const address = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } } as const;
    const module = ordersModule({ imports: [project.JobsModule] }, extra);
    const app = await NestFactory.createMicroservice(module, { ...address, ...quiet });
    const client = ClientProxyFactory.create(address);
    close = () => Promise.all([client.close(), app.close()]);
    await app.listen();
    const send = (pattern: string, data: unknown) => firstValueFrom(client.send(pattern, data));
    expect(await send('updateJob', { id: 7 })).toBe('This action updates a #7 job');
    expect(await send('findOneJob', 7)).toBe('This action returns a #7 job');
    await expect(send('updateJob', { id: 7, exampleField: 0 })).rejects.toMatchObject({
      errors: [{ path: 'exampleField', code: 'Min' }],
    });
  });
});
