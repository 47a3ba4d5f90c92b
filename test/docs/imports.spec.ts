import { readFileSync } from 'node:fs';
import { afterAll, beforeEach, expect, it } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { ValidationModule } from 'nestjs-method-validation';
import { DataSource, EntitySchema, In } from 'typeorm';
import { loadPage } from './load-page.js';

const { CustomerImport, Customers, NewEmailValidator } = await loadPage('docs/imports.md');
const page = readFileSync('docs/imports.md', 'utf8');
const blockOf = (language: string) => page.split(`\`\`\`${language}\n`)[1].split('```')[0];

const columns = { email: { type: String, primary: true }, seats: { type: Number } };
const Customer = new EntitySchema<{ email: string; seats: number }>({ name: 'Customer', columns });
const dataSource = await new DataSource({ type: 'sqljs', entities: [Customer], synchronize: true }).initialize();
const table = dataSource.getRepository(Customer);
let queries = 0;
const customers = {
  taken: async (emails: string[]) => (queries++, await table.findBy({ email: In(emails) })).map(({ email }) => email),
  insert: (rows) => table.insert(rows),
};
const module = await Test.createTestingModule({
  imports: [ValidationModule.forRoot({ strict: '0.3', unknownProperties: { input: 'reject' } })],
  providers: [CustomerImport, NewEmailValidator, { provide: Customers, useValue: customers }],
}).compile();
await module.init();

beforeEach(async () => {
  queries = 0;
  await table.clear();
  await table.insert({ email: 'bob@example.com', seats: 9 });
});
afterAll(() => Promise.all([module.close(), dataSource.destroy()]));

it("imports the page's file with the page's result, also as a spreadsheet writes it", async () => {
  const file = Buffer.from(`\ufeff${blockOf('csv').replaceAll('\n', '\r\n')}\r\n`);
  expect(await module.get(CustomerImport).run(file)).toEqual(JSON.parse(blockOf('json')));
  expect((await table.find({ order: { email: 'ASC' } })).map(({ email, seats }) => `${email} ${seats}`)).toEqual([
    'ada@example.com 3',
    'bob@example.com 9',
    'dee@example.com 1',
  ]);
});

it('names all 1,500 bad rows of 5,000, with one query', async () => {
  const lines = Array.from({ length: 5000 }, (_, index) => `${index % 10 < 3 ? 'bad' : `${index}@example.com`},1`);
  const { imported, errors } = await module.get(CustomerImport).run(['E-mail,Seats', ...lines].join('\n'));
  expect([imported, errors.length, queries, await table.count()]).toEqual([3500, 1500, 1, 3501]);
});
