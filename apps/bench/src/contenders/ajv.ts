import { Ajv, type SchemaObject, type ValidateFunction } from 'ajv';
import { type Contender, currencies, none, patterns, type Problem, roles } from './contender.js';

// Counting UTF-16 units, as the others do, is also ajv's faster mode.
const compiler = new Ajv({ allErrors: true, unicode: false, unicodeRegExp: false, logger: false });

const text = (minLength: number, maxLength: number): SchemaObject => ({ type: 'string', minLength, maxLength });
const matching = ({ source }: RegExp): SchemaObject => ({ type: 'string', pattern: source });
const object = (properties: Record<string, SchemaObject>): SchemaObject => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});
const quantity = { type: 'integer', minimum: 1, maximum: 1000 };

const reservation = compiler.compile(object({ sku: matching(patterns.sku), quantity, note: text(1, 100) }));

const user = compiler.compile(
  object({
    id: { type: 'integer', minimum: 1 },
    name: text(1, 60),
    email: matching(patterns.email),
    age: { type: 'integer', minimum: 0, maximum: 150 },
    role: { enum: roles },
    active: { type: 'boolean' },
    score: { type: 'number', minimum: 0, maximum: 100 },
    bio: text(0, 500),
  }),
);

const order = compiler.compile(
  object({
    id: { type: 'integer', minimum: 1 },
    currency: { enum: currencies },
    customer: object({ name: text(1, 60), email: matching(patterns.email) }),
    address: object({ street: text(1, 100), city: text(1, 60), zip: matching(patterns.zip) }),
    lines: {
      type: 'array',
      minItems: 1,
      items: object({ sku: matching(patterns.sku), quantity, price: { type: 'number', minimum: 0 } }),
    },
  }),
);

const category = compiler.compile(
  object({ id: { type: 'integer', minimum: 1 }, name: text(1, 60), children: { type: 'array', items: { $ref: '#' } } }),
);

function problemsOf({ errors }: ValidateFunction): Problem[] {
  return (errors ?? []).map((error) => ({ path: error.instancePath, message: error.message ?? '' }));
}

export const ajv: Contender = {
  stock: {
    reserve(sku, quantity, note) {
      if (!reservation({ sku, quantity, note })) throw new Error(compiler.errorsText(reservation.errors));
      return quantity;
    },
  },
  user: (value) => (user(value) ? none : problemsOf(user)),
  order: (value) => (order(value) ? none : problemsOf(order)),
  tree: (value) => (category(value) ? none : problemsOf(category)),
};
