import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import createClient from 'openapi-fetch';
import openapiTS, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { loadSources } from '../support/declared-types.js';
import { documentOf, serve } from './support.js';

const application = `
  import { Body, Controller, Get, Param, Post, Query, UploadedFile, UseInterceptors } from '@nestjs/common';
  import { FileInterceptor } from '@nestjs/platform-express';
  import { Email, Max, Min, NotNull, OneOf, Positive, Valid, Validated } from 'nestjs-method-validation';

  export class NewUser { @Email() email: string; address?: { city: string }; }
  export class User { id: number; email: string; joined: Date; }
  export class Image { @OneOf(['image/png']) mimetype: string; @Max(1000) size: number; }
  export class Transfer { @Positive() cents: bigint; }
  export interface Page<T> { items: T[]; total: number; }
  export type Payment = { kind: 'card'; last4: string } | { kind: 'invoice'; reference: string };

  const row = { id: 1, email: 'ada@example.com', joined: new Date(0), passwordHash: 'secret' };

  @Controller() @Validated()
  export class Users {
    @Post('users') async create(@Body() user: NewUser): Promise<User> { return { ...row, email: user.email }; }
    @Get('users') list(@Query('limit') @Min(1) limit: number = 20): Page<User> { return { items: [row], total: limit }; }
    @Get('users/:id') find(@Param('id') @Max(1, { status: 404 }) id: number): User { return row; }
    @Post('payments') pay(@Body() payment: Payment): Payment { return payment; }
    @Post('transfers') transfer(@Body() { cents }: Transfer): { doubled: string } { return { doubled: String(cents * 2n) }; }
    @Post('covers') @UseInterceptors(FileInterceptor('file'))
    cover(@Body('width') @Min(1) width: number, @UploadedFile() @NotNull() @Valid() file: Image): { width: number; bytes: number } {
      return { width, bytes: file.size };
    }
  }`;

const calls = `
  import type { Client } from 'openapi-fetch';
  import type { paths } from './api';

  function toForm(body: object): FormData {
    const form = new FormData();
    for (const [name, value] of Object.entries(body)) form.set(name, value);
    return form;
  }

  export async function run(api: Client<paths>) {
    const created = await api.POST('/users', { body: { email: 'bo@example.com', address: { city: 'Bern' } } });
    const email: string = created.data!.email;
    const page = await api.GET('/users', { params: { query: { limit: 3 } } });
    const joined: string = page.data!.items[0].joined;
    const { error } = await api.GET('/users', { params: { query: { limit: 0 } } });
    const bound = error!.errors[0].params.value as number;
    const missing = await api.GET('/users/{id}', { params: { path: { id: 2 } } });
    const paid = (await api.POST('/payments', { body: { kind: 'card', last4: '4242' } })).data!;
    const transfers = [5, '9007199254740993'].map((cents) => api.POST('/transfers', { body: { cents } }));
    const file = new Blob(['abc'], { type: 'image/png' });
    const cover = await api.POST('/covers', { body: { width: 2, file }, bodySerializer: toForm });
    return {
      created: created.data,
      email,
      joined,
      bound,
      isMissing: missing.error!.status === 404,
      last4: paid.kind === 'card' ? paid.last4 : paid.reference,
      doubled: (await Promise.all(transfers)).map(({ data }) => data!.doubled),
      bytes: cover.data!.bytes,
    };
  }

  export async function mistakes(api: Client<paths>) {
    // @ts-expect-error The hash is no part of a user.
    (await api.GET('/users/{id}', { params: { path: { id: 1 } } })).data!.passwordHash;
    // @ts-expect-error The email is required.
    await api.POST('/users', { body: {} });
    // @ts-expect-error The file is required.
    await api.POST('/covers', { body: { width: 2 } });
  }`;

const folder = mkdtempSync(join(tmpdir(), 'generated-client-'));
afterAll(() => rmSync(folder, { recursive: true }));

let project: any;
beforeAll(async () => void (project = await loadSources(application)));

it.each(['3.0.0', '3.1.0'])('a client generated from OpenAPI %s compiles, and its calls work', async (version) => {
  const { Users, declaredTypes } = project;
  const unknownProperties = { input: 'reject', results: 'strip' } as const;
  const { app } = await serve({ controllers: [Users] }, { declaredTypes, unknownProperties });
  // The generator's own recipe for files.
  const transform = ({ format }) => (format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined);
  const types = await openapiTS(await documentOf(app, version), { transform: transform as any });
  writeFileSync(join(folder, 'api.ts'), astToString(types));
  writeFileSync(join(folder, 'calls.ts'), calls);
  const program = ts.createProgram([join(folder, 'calls.ts')], {
    strict: true,
    skipLibCheck: true,
    types: [],
    lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { 'openapi-fetch': [resolve('node_modules/openapi-fetch/dist/index.d.ts')] },
  });
  const problems = ['api.ts', 'calls.ts'].flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(join(folder, name))),
  );
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);

  const client: any = {};
  program.emit(program.getSourceFile(join(folder, 'calls.ts')), (_, code) => new Function('exports', code)(client));
  const joined = '1970-01-01T00:00:00.000Z';
  expect(await client.run(createClient({ baseUrl: await app.getUrl() }))).toEqual({
    created: { id: 1, email: 'bo@example.com', joined },
    email: 'bo@example.com',
    joined,
    bound: 1,
    isMissing: true,
    last4: '4242',
    doubled: ['10', '18014398509481986'],
    bytes: 3,
  });
});
