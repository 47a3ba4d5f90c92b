import typiaLibrary, { type IValidation, type tags } from 'typia';
import { type Contender, type currencies, none, type Problem, type roles } from './contender.js';

/** Counts UTF-16 units, as the others do. */
type Text<Min extends number, Max extends number> = string &
  tags.TagBase<{
    kind: 'length';
    target: 'string';
    value: undefined;
    validate: `${Min} <= $input.length && $input.length <= ${Max}`;
  }>;
type Whole<Min extends number> = number & tags.Type<'int64'> & tags.Minimum<Min>;
type Sku = string & tags.Pattern<'^[A-Z]{3}-\\d{4}$'>;
type Email = string & tags.Pattern<'^[^\\s@]+@[^\\s@]+\\.[^\\s@]+$'>;
type Quantity = Whole<1> & tags.Maximum<1000>;

interface User {
  id: Whole<1>;
  name: Text<1, 60>;
  email: Email;
  age: Whole<0> & tags.Maximum<150>;
  role: (typeof roles)[number];
  active: boolean;
  score: number & tags.Minimum<0> & tags.Maximum<100>;
  bio: Text<0, 500>;
}

interface Order {
  id: Whole<1>;
  currency: (typeof currencies)[number];
  customer: { name: Text<1, 60>; email: Email };
  address: { street: Text<1, 100>; city: Text<1, 60>; zip: string & tags.Pattern<'^\\d{5}$'> };
  lines: { sku: Sku; quantity: Quantity; price: number & tags.Minimum<0> }[] & tags.MinItems<1>;
}

interface Category {
  id: Whole<1>;
  name: Text<1, 60>;
  children: Category[];
}

const reservation = typiaLibrary.createAssert<[Sku, Quantity, Text<1, 100>]>();
const user = typiaLibrary.createValidate<User>();
const order = typiaLibrary.createValidate<Order>();
const category = typiaLibrary.createValidate<Category>();

function problemsOf(result: IValidation<unknown>): readonly Problem[] {
  return result.success ? none : result.errors.map(({ path, expected }) => ({ path, message: expected }));
}

export const typia: Contender = {
  stock: {
    reserve(sku, quantity, note) {
      reservation([sku, quantity, note]);
      return quantity;
    },
  },
  user: (value) => problemsOf(user(value)),
  order: (value) => problemsOf(order(value)),
  tree: (value) => problemsOf(category(value)),
};
