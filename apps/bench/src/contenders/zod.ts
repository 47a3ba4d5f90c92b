import * as z from 'zod';
import { type Contender, currencies, none, patterns, type Problem, roles } from './contender.js';

function problemsOf(result: z.ZodSafeParseResult<unknown>): readonly Problem[] {
  return result.success ? none : result.error.issues.map(({ path, message }) => ({ path: path.join('.'), message }));
}

const text = (min: number, max: number): z.ZodString => z.string().min(min).max(max);
const sku = z.string().regex(patterns.sku);
const email = z.string().regex(patterns.email);
const quantity = z.int().min(1).max(1000);

export const zodSchemas: Record<'user' | 'order', z.ZodType> = {
  user: z.object({
    id: z.int().min(1),
    name: text(1, 60),
    email,
    age: z.int().min(0).max(150),
    role: z.enum(roles),
    active: z.boolean(),
    score: z.number().min(0).max(100),
    bio: z.string().max(500),
  }),
  order: z.object({
    id: z.int().min(1),
    currency: z.enum(currencies),
    customer: z.object({ name: text(1, 60), email }),
    address: z.object({ street: text(1, 100), city: text(1, 60), zip: z.string().regex(patterns.zip) }),
    lines: z.array(z.object({ sku, quantity, price: z.number().min(0) })).min(1),
  }),
};

export function zod(isCompiled: boolean): Contender {
  const prepared = (schema: z.ZodType): z.ZodType => (isCompiled ? z.compile(schema) : schema);

  const reservation = prepared(z.object({ sku, quantity, note: text(1, 100) }));
  const user = prepared(zodSchemas.user);
  const order = prepared(zodSchemas.order);
  const node: z.ZodType = z.object({ id: z.int().min(1), name: text(1, 60), children: z.array(z.lazy(() => node)) });
  const category = prepared(node);
  return {
    stock: {
      reserve(sku, quantity, note) {
        reservation.parse({ sku, quantity, note });
        return quantity;
      },
    },
    user: (value) => problemsOf(user.safeParse(value)),
    order: (value) => problemsOf(order.safeParse(value)),
    tree: (value) => problemsOf(category.safeParse(value)),
  };
}
