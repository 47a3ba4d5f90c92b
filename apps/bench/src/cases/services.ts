// Times one kind of work through a Nest provider, beside the same work by hand.
import assert from 'node:assert/strict';
import { BadRequestException, Logger } from '@nestjs/common';
import { toStandardSchema } from 'nestjs-method-validation';
import { busyApplication } from '../contenders/application.js';
import { handWritten } from '../contenders/hand-written.js';
import { Category } from '../contenders/our-dtos.js';
import { many, tree } from '../inputs.js';
import { measure, type Subject } from '../measure.js';
import { CheckedShop, PlainShop, ProductExists, Products, ProductsExist, type Shop } from '../services/shop.js';

interface ServiceCase {
  /** Runs with `shop` and `input`. */
  readonly body: string;
  readonly isAsync: boolean;
  readonly inputs: readonly unknown[];
  /** Makes the body throw, on both sides. */
  readonly refused?: unknown;
}

const lines = (seed: number): object[] => many((line) => ({ product: 1 + ((seed + line) % 500), quantity: 1 }), 1000);
const ids = many((seed) => seed + 1);

const cases: Record<string, () => ServiceCase> = {
  async: () => ({ body: 'return shop.order(input, 2);', isAsync: true, inputs: ids, refused: 9999 }),
  refused: () => ({ body: 'return shop.cancel(input, 0).catch(statusOf);', isAsync: true, inputs: ids }),
  result: () => ({ body: 'return shop.find(input).then(idOf);', isAsync: true, inputs: ids, refused: -1 }),
  batch: () => ({
    body: 'return shop.orderAll(input);',
    isAsync: true,
    inputs: many(lines),
    refused: [{ product: 9999, quantity: 1 }],
  }),
  bound: () => ({ body: 'return shop.bind(input).id;', isAsync: false, inputs: many(tree), refused: { id: 0 } }),
};

const container = await busyApplication([Products, ProductExists, ProductsExist, CheckedShop, PlainShop]);
// A result that breaks its constraints is logged.
Logger.overrideLogger(false);

// No method has the library's code to itself.
const busyShop = container.get(CheckedShop);
for (let round = 1; round <= 500; round++) {
  await Promise.all([busyShop.order(round, 1), busyShop.cancel(round, 1), busyShop.find(round)]);
  await busyShop.orderAll([{ product: round, quantity: 1 }]);
  await busyShop.order(0, 1).catch(() => 0);
}

const schema = toStandardSchema(Category)['~standard'];
function bindBySchema(input: unknown): unknown {
  const result = schema.validate(input) as { value?: unknown; issues?: unknown };
  if (result.issues) throw new BadRequestException();
  return result.value;
}

function copy({ id, name, children }: Category): Category {
  const category = new Category();
  category.id = id;
  category.name = name;
  category.children = children.map(copy);
  return category;
}
function bindByHand(input: unknown): unknown {
  if (handWritten.tree(input).length > 0) throw new BadRequestException();
  return copy(input as Category);
}

const caseName = process.argv[2] ?? '';
const { body, isAsync, inputs, refused } = (cases[caseName] as () => ServiceCase)();
const statusOf = (error: BadRequestException): number => error.getStatus();
const idOf = ({ id }: { id: number }): number => id;

function subject(name: string, shop: Shop | { bind(input: unknown): unknown }): Subject {
  const make = new Function('shop', 'statusOf', 'idOf', `return (input) => { ${body} /* ${name} */ };`);
  return { name, isAsync, work: make(shop, statusOf, idOf) as Subject['work'] };
}

const [byHand, ours] = [
  subject('by hand', caseName === 'bound' ? { bind: bindByHand } : container.get(PlainShop)),
  subject('ours', caseName === 'bound' ? { bind: bindBySchema } : container.get(CheckedShop)),
];
for (const input of inputs) assert.equal(await ours.work(input as never), await byHand.work(input as never));
if (refused !== undefined)
  for (const { work } of [byHand, ours]) await assert.rejects(async () => work(refused as never));
console.log(JSON.stringify(await measure([byHand, ours], inputs)));
