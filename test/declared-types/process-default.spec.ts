import { beforeAll, expect, it } from '@jest/globals';
import { Test } from '@nestjs/testing';
import * as v from 'nestjs-method-validation';
import { declaredTypes as unbuilt } from 'nestjs-method-validation/declared-types';
import { loadSources } from '../support/declared-types.js';
import { start } from './support.js';

const { declaredTypes, Order, Orders, Money, schema } = await loadSources(`
  import * as v from 'nestjs-method-validation';
  export class Money { constructor(readonly cents: number) {} }
  export class Order { @v.Positive() quantity: number; sku: string; price?: Money }
  export const schema = v.toStandardSchema(Order);
  @v.Validated() export class Orders { add(@v.NotNull() order: Order) { return order; } }
`);
const other = await loadSources('export {};');

const wrong = { quantity: 1, sku: 7 };
const paths = (violations: readonly { path: unknown }[] = []) => violations.map(({ path }) => String(path));
const refusal = (path: string) =>
  expect.objectContaining({ violations: [expect.objectContaining({ path, code: 'Type' })] });

const early = { validator: v.createValidator(), orders: new Orders() };

beforeAll(async () => {
  // Enough calls for the wrapper to take its shortcut, which must not outlive the types that it was made without.
  for (let call = 0; call < 200; call++) early.orders.add(wrong);
  expect(early.validator.validateSync(wrong, { type: Order })).toEqual([]);
  expect(schema['~standard'].validate(wrong).issues).toBeUndefined();
  await v.useDeclaredTypes(declaredTypes);
});

it('holds for instances made with new, before or after', () => {
  for (const orders of [early.orders, new Orders()]) expect(() => orders.add(wrong)).toThrow(refusal('order.sku'));
  expect(v.withoutValidation(new Orders()).add(wrong)).toBe(wrong);
});

it('holds for validators and schemas, made before or after', () => {
  for (const validator of [early.validator, v.createValidator()])
    expect(paths(validator.validateSync(wrong, { type: Order }))).toEqual(['sku']);
  for (const one of [schema, v.toStandardSchema(Order)])
    expect(paths(one['~standard'].validate(wrong).issues)).toEqual(['sku']);
  expect(v.toJsonSchema(Order).required).toContain('sku');
});

it("goes with a validator's own value types and new mappings", () => {
  const validator = v.createValidator({ valueTypes: [{ type: Money }] });
  validator.setMappings([]);
  expect(paths(validator.validateSync({ ...wrong, price: { cents: 1 } }, { type: Order }))).toEqual(['sku', 'price']);
});

it('holds in a testing module without ValidationModule', async () => {
  const module = await Test.createTestingModule({ providers: [Orders] }).compile();
  expect(() => module.get(Orders).add(wrong)).toThrow(refusal('order.sku'));
});

it("yields to an application's own options", async () => {
  for (const options of [{}, { declaredTypes: other.declaredTypes }]) {
    const module = await start(options);
    const orders = v.attachValidator(new Orders(), module.get(v.Validator));
    expect(orders.add(wrong)).toBe(wrong);
  }
});

it('refuses a table that the build has not supplied, and keeps the one that it has', async () => {
  await expect(v.useDeclaredTypes(unbuilt)).rejects.toThrow('[missing-types]');
  expect(() => new Orders().add(wrong)).toThrow(refusal('order.sku'));
});
