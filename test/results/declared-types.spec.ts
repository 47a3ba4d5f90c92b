import { beforeAll, expect, it } from '@jest/globals';
import { Validator } from 'nestjs-method-validation';
import { loadSources } from '../support/declared-types.js';
import { documentOf, ref, serve } from './support.js';

const source = `
  import { Body, Controller, Get, Post } from '@nestjs/common';
  import { Allow, NotBlank, Valid, Validated } from 'nestjs-method-validation';
  import { type Observable, of } from 'rxjs';

  export class Author { @NotBlank() name: string; email: string; }
  /** It has no constraints, so only results name it. */
  export class Account { id: number; posts?: Promise<Article[]>; format?: (id: number) => string; role = 'user'; }
  export class Team { @Allow() members: Pick<Author, 'name'>[]; lead: null; passwordHash?: never; }
  class Hidden { id: number; }
  export interface Article { title: string; author: Pick<Author, 'name'>; meta: { views: number }; }
  export interface Page<T> { items: T[]; total: number; }
  export type Change = { kind: 'added'; article: Article } | { kind: 'removed'; title: string };
  interface Greeter { name: string; greet(): string; }
  type Nested = Nested[];
  interface Growing<T> { value: T; next?: Growing<T[]>; }

  const x: any = { passwordHash: 'secret' };
  const author = { name: 'Ada', email: 'secret', ...x };
  const article = { title: 'Notes', author, meta: { views: 1, ...x }, ...x };

  @Controller() @Validated()
  export class Blog {
    @Get('account') async account(): Promise<Account> { return { id: 'unchecked', role: 'user', ...x }; }
    @Get('hidden') hidden(): Hidden | null { return { id: 1, ...x }; }
    @Get('page') page(): Observable<Page<Article>> { return of({ items: [article], total: 1, ...x }); }
    @Get('changes') changes(): Change[] {
      return [{ kind: 'added', article, title: 'secret' } as Change, { kind: 'removed', title: 'Old', ...x }];
    }
    @Get('mixed') mixed(): Record<string, [Hidden, string] | Hidden | string> {
      return { pair: [{ id: 1, ...x }, 'a', author] as any, one: { id: 2, ...x }, text: 'b' };
    }
    @Get('populated') populated(): { author: string } { return { author }; }
    @Get('headers') headers(): { id: number; [key: \`x-\${string}\`]: string } { return { id: 1, 'x-a': 'a', ...x }; }
    @Get('odd') odd(): { nested: Nested; growing: Growing<number> } { return { nested: [[]], growing: { value: 1, ...x } }; }
    @Post('ids') ids(@Body() body: { a: number | bigint; b: string | bigint }): string[] { return [typeof body.a, typeof body.b]; }
    @Get('foreign') foreign(): AbortController { return new AbortController(); }
    @Get('links') links(): URL[] { return [new URL('http://localhost/'), author]; }
    @Get('greeters') greeters(): Greeter[] { return [author]; }
    @Get('team') team(): Team { return { members: [author], lead: author, ...x }; }
    @Get('rows') rows(): any[] { return [author]; }
    @Get('inferred') inferred() { return { id: 1 }; }
    @Post('articles') add(@Body() body: { article: Article; options: { draft: boolean } }): void {}
    @Post('authors') rename(@Body() body: Partial<Author>): { ok: boolean } { return { ok: true }; }
  }

  export class Settings {
    @Valid({ unknownProperties: 'keep' }) value: unknown;
    @Valid(() => Object, { unknownProperties: 'keep' }) byName: Record<string, unknown>;
    @Valid(() => Object, { unknownProperties: 'keep' }) options: object;
  }

  @Controller() @Validated()
  export class Loose {
    @Get('object') async object(): Promise<object> { return author; }
    @Get('record') record(): Record<string, any> { return author; }
    @Get('open') open(): { name: string; [key: string]: unknown } { return author; }
    @Get('either') either(): string | object[] { return [author]; }
    @Get('pair') pair(): [number, unknown] { return [1, author]; }
    @Get('page') page(): Page<any> { return { items: [author], total: 1 }; }
    @Get('library') library(): { from: AbortController } { return { from: Object.assign(new AbortController(), x) }; }
    @Get('kept') kept(): Settings { return { value: author, byName: { author }, options: author }; }
    @Get('pairs') pairs(): Record<string, [Hidden, string]> { return { a: [{ id: 1, ...x }, 'b'] }; }
    @Get('single') single(): Record<string, Hidden> { return { id: 1, ...x }; }
  }`;

let project: any;
beforeAll(async () => void (project = await loadSources(source)));
const start = (options = {}) =>
  serve({ controllers: [project.Blog] }, { declaredTypes: project.declaredTypes, ...options });

it('strips a result to its annotated type, without checking it', async () => {
  const { get, logger } = await start();
  const article = { title: 'Notes', author: { name: 'Ada' }, meta: { views: 1 } };
  expect(await get('/account')).toEqual({ id: 'unchecked', role: 'user' });
  expect(await get('/hidden')).toEqual({ id: 1 });
  expect(await get('/page')).toEqual({ items: [article], total: 1 });
  expect(await get('/changes')).toEqual([
    { kind: 'added', article },
    { kind: 'removed', title: 'Old' },
  ]);
  expect(await get('/mixed')).toEqual({ pair: [{ id: 1 }, 'a', {}], one: { id: 2 }, text: 'b' });
  expect(await get('/populated')).toEqual({ author: {} });
  expect(await get('/headers')).toEqual({ id: 1, 'x-a': 'a' });
  expect(await get('/odd')).toEqual({ nested: [[]], growing: { value: 1 } });
  expect(await get('/greeters')).toEqual([{ name: 'Ada' }]);
  expect(await get('/team')).toEqual({ members: [{ name: 'Ada' }], lead: {} });
  expect(await get('/links')).toEqual(['http://localhost/', {}]);
  expect(logger.lines).toEqual([]);
  expect(await get('/inferred')).toEqual({ id: 1 });
  await get('/foreign');
  await get('/rows');
  expect(logger.lines).toEqual(
    ['inferred', 'foreign', 'rows'].map((name) =>
      expect.stringContaining(`Blog.${name} returned an object that was not stripped`),
    ),
  );
});

it('logs each result whose type leaves an object open', async () => {
  const { get, logger } = await serve({ controllers: [project.Loose] }, { declaredTypes: project.declaredTypes });
  const open = ['object', 'record', 'open', 'either', 'pair', 'page', 'library'];
  for (const name of [...open, ...open, 'kept']) expect(JSON.stringify(await get(`/${name}`))).toContain('secret');
  expect(logger.lines).toEqual(open.map((name) => expect.stringContaining(`Loose.${name} returned an object that`)));
  expect([await get('/single'), await get('/pairs')]).toEqual([{ id: 1 }, { a: [{ id: 1 }, 'b'] }]);
});

it('changes nothing for an application that does not strip results', async () => {
  const { app, get } = await start({ unknownProperties: 'strip', strict: true });
  expect(await get('/hidden')).toEqual({ id: 1, passwordHash: 'secret' });
  expect(await app.get(Validator).validate(new project.Account())).toEqual([]);
});

it('leaves a number or a string as it is where the type takes that beside a bigint', async () => {
  expect((await (await start()).request('/ids', { a: 5, b: '5' })).body).toEqual(['number', 'string']);
});

it('describes each annotated result, with components that are named after their type or their place', async () => {
  const { paths, components } = await documentOf((await start()).app);
  const resultAt = (path: string) => paths[path].get.responses[200].content?.['application/json'].schema;
  expect(resultAt('/page')).toEqual(ref('Page_Article'));
  expect(resultAt('/hidden')).toEqual({ anyOf: [ref('Hidden'), { type: 'null' }] });
  expect(resultAt('/inferred')).toBeUndefined();
  expect(paths['/articles'].post.responses[201]).toEqual({ description: '' });
  expect(components.schemas.Account.required).toEqual(['id']);
  expect(components.schemas.Pick_Author_name.properties.name.minLength).toBe(1);
  expect(
    Object.keys(components.schemas)
      .filter((name) => !/Growing|Blog_odd/.test(name))
      .sort(),
  ).toEqual([
    'Account',
    'Article',
    'Article_meta',
    'Blog_add_body',
    'Blog_add_body_options',
    'Blog_changes_result_added',
    'Blog_changes_result_removed',
    'Blog_headers_result',
    'Blog_ids_body',
    'Blog_populated_result',
    'Blog_rename_result',
    'Greeter',
    'Hidden',
    'Page_Article',
    'Partial_Author',
    'Pick_Author_name',
    'Team',
    'ValidationProblem',
  ]);
});
