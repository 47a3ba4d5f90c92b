import { expect, it } from '@jest/globals';
import type { RowValidator } from 'nestjs-method-validation';
import { loadSources } from '../support/declared-types.js';
import { validatorWith } from './support.js';

it("under 'strip', a declared union keeps only the keys of the members that passed", async () => {
  const { declaredTypes, Login } = await loadSources(`
    import { Allow } from 'nestjs-method-validation';
    type Contact = { email: string } | { phone: string };
    type Filter = { not: Filter } | { field: string };
    export class Login {
      @Allow() note?: string;
      who?: Contact;
      nested?: { to: { email: string } } | { to: { phone: string } };
      open?: Record<string, string> | { count: number };
      filter?: Filter;
    }`);
  const validator = (await validatorWith(declaredTypes, { unknownProperties: 'strip' })) as RowValidator;
  const mixed = { phone: '1', email: { not: null } };
  const rows = [
    [{ who: mixed }, { who: { phone: '1' } }],
    [{ who: { phone: '1', email: 'a' } }, { who: { phone: '1', email: 'a' } }],
    [{ nested: { to: mixed } }, { nested: { to: { phone: '1' } } }],
    [{ open: { count: 1, other: {} } }, { open: { count: 1 } }],
    [{ open: { count: 'a', other: 'b' } }, { open: { count: 'a', other: 'b' } }],
    [{ filter: { not: { field: 'a', not: 5 }, field: {} } }, { filter: { not: { field: 'a' } } }],
  ];
  const results = await validator.validateEach(
    rows.map(([sent]) => sent),
    { type: Login },
  );
  expect(results).toEqual(rows.map(([, value]) => ({ value, violations: [] })));
}, 300_000);
