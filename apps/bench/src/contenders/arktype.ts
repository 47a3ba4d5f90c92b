import { type ArkErrors, type } from 'arktype';
import { type Contender, currencies, none, patterns, type Problem, roles } from './contender.js';

const sku = type(patterns.sku);
const quantity = type('1 <= number.integer <= 1000');
const reservation = type([sku, quantity, '1 <= string <= 100']);

const user = type({
  id: 'number.integer >= 1',
  name: '1 <= string <= 60',
  email: patterns.email,
  age: '0 <= number.integer <= 150',
  role: type.enumerated(...roles),
  active: 'boolean',
  score: '0 <= number <= 100',
  bio: 'string <= 500',
});

const order = type({
  id: 'number.integer >= 1',
  currency: type.enumerated(...currencies),
  customer: { name: '1 <= string <= 60', email: patterns.email },
  address: { street: '1 <= string <= 100', city: '1 <= string <= 60', zip: patterns.zip },
  lines: type({ sku, quantity, price: 'number >= 0' }).array().atLeastLength(1),
});

const { category } = type.module({
  category: { id: 'number.integer >= 1', name: '1 <= string <= 60', children: 'category[]' },
});

function problemsOf(result: unknown): readonly Problem[] {
  if (!(result instanceof type.errors)) return none;
  return [...(result as ArkErrors)].map((error) => ({ path: error.propString, message: error.message }));
}

export const arktype: Contender = {
  stock: {
    reserve(sku, quantity, note) {
      reservation.assert([sku, quantity, note]);
      return quantity;
    },
  },
  user: (value) => problemsOf(user(value)),
  order: (value) => problemsOf(order(value)),
  tree: (value) => problemsOf(category(value)),
};
