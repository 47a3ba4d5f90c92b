import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { Validated } from 'nestjs-method-validation';
import { type ServedModule, serveModule } from '../support/serve-module.js';
import { loadPage } from './load-page.js';

const recipes = await loadPage('docs/recipes.md');

/** A route that answers with the body as it was bound to the class. */
function echoOf(name: string) {
  @Controller(name)
  class Echo {
    @Post()
    echo(@Body() body: object) {
      return body;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [recipes[name]], Echo.prototype, 'echo');
  Validated()(Echo);
  return Echo;
}

let served: ServedModule;
beforeAll(async () => {
  const accounts = { hasEmail: async (email: string) => email === 'ada@example.com' };
  served = await serveModule({
    imports: [recipes.validation],
    controllers: [recipes.Books, recipes.Authors, recipes.Covers, echoOf('SignUp'), echoOf('Review')],
    providers: [recipes.UnusedEmailValidator, { provide: recipes.Accounts, useValue: accounts }, recipes.Mail],
  });
});
afterAll(() => served.app.close());

/** The answer, or the path and code of each error. */
async function send(method: string, path: string, body?: object) {
  const json = { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const init = body instanceof FormData ? { body } : body && json;
  const answer: any = await (await fetch((await served.app.getUrl()) + path, { method, ...init })).json();
  return answer.errors?.map(({ path, code }) => `${path} ${code}`) ?? answer;
}

it('patches without defaults', async () => {
  expect(await send('PATCH', '/books/3', {})).toEqual({ id: 3 });
  expect(await send('PATCH', '/books/3', { title: null, id: 4 })).toEqual(['title NotBlank', 'id UnknownProperty']);
});

it('pages', async () => {
  expect(await send('GET', '/authors')).toEqual({ skip: 0, take: 20 });
  expect(await send('GET', '/authors?page=3&page_size=5')).toEqual({ skip: 10, take: 5 });
  expect(await send('GET', '/authors?page=1.5&page_size=500')).toEqual(['page Type', 'page_size Range']);
});

it('cleans input, and then asks whether the address is taken', async () => {
  const signUp = { email: ' Bob@Example.com', website: '', topics: '1,2' };
  expect(await send('POST', '/SignUp', signUp)).toEqual({ email: 'bob@example.com', topics: [1, 2] });
  expect(await send('POST', '/SignUp', { email: ' Ada@Example.com' })).toEqual(['email UnusedEmail']);
});

it('checks an upload and its fields', async () => {
  const upload = (width: string, type?: string) => {
    const form = new FormData();
    form.append('width', width);
    if (type) form.append('file', new Blob(['pixels'], { type }), 'cover');
    return send('POST', '/covers', form);
  };
  expect(await upload('640', 'image/png')).toEqual({ width: 640, bytes: 6 });
  expect(await upload('0', 'text/plain')).toEqual(['width Min', 'file.mimetype OneOf']);
  expect(await upload('640')).toEqual(['file NotNull']);
});

it('keeps operators out of an ObjectId', async () => {
  const id = 'ab'.repeat(12);
  expect(await send('POST', '/Review', { book: id, related: [id] })).toEqual({ book: id, related: [id] });
  const hostile = { book: { $ne: null }, related: ['x'] };
  expect(await send('POST', '/Review', hostile)).toEqual(['book Type', 'related[0] Type']);
});

it("checks a job's data", async () => {
  const mail = served.app.get(recipes.Mail);
  expect(await mail.process({ data: { to: 'ada@example.com' } })).toBe('sent to ada@example.com');
  await expect(mail.process({ data: { to: 'ada' } })).rejects.toMatchObject({ name: 'UnrecoverableError' });
});
