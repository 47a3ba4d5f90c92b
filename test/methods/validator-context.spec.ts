import { expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation';
import { start } from './support.js';

const seen: unknown[] = [];
const Sees = v.defineConstraint({
  name: 'Sees',
  isValid: (_value, { args, data, hasRequest }) => seen.push({ args, data, hasRequest }) > 0,
});

class Line {
  @Sees() sku: string;
}
class Order {
  @v.Valid(() => Line) lines: Line[];
}
const order = { lines: [{ sku: 'tea' }] };

@v.Validated()
class Orders {
  @v.Returns(Sees())
  async place(_user: number, @v.Valid() _order: Order) {
    return 1;
  }
}

it("context.args has the call's arguments, at any depth and for the result", async () => {
  await (await start({ providers: [Orders] }, { requestContext: true })).get(Orders).place(7, order);
  const context = { args: [7, order], data: undefined, hasRequest: false };
  expect(seen.splice(0)).toEqual([context, context]);
});

it('context.data belongs to one call of the Validator, under which context.args is empty', async () => {
  const validator = v.createValidator();
  await validator.validate(order, { type: Order, data: 'tenant' });
  validator.validateSync(order, { type: Order });
  await validator.validateParameters(new Orders(), 'place', [7, order], { data: 0 });
  expect(seen.splice(0)).toEqual([
    { args: [], data: 'tenant', hasRequest: false },
    { args: [], data: undefined, hasRequest: false },
    { args: [7, order], data: 0, hasRequest: false },
  ]);
});
