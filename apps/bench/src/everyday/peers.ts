import { type } from 'arktype';
import * as z from 'zod';
import type { Parser } from './bodies.js';

export function zod(isCompiled: boolean): Parser {
  const name = z.string().trim().min(1).max(60);
  const booking = z.strictObject({
    id: z.uuid(),
    customerId: z.uuid(),
    email: z.email(),
    firstName: name,
    lastName: name,
    callbackUrl: z.url(),
    startsAt: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
    tags: z.array(z.string().min(1).max(20)).max(10),
    payment: z.discriminatedUnion('kind', [
      z.strictObject({ kind: z.literal('card'), token: z.uuid(), instalments: z.int().min(1).max(12) }),
      z.strictObject({ kind: z.literal('invoice'), email: z.email(), days: z.int().min(1).max(90) }),
    ]),
  });
  const schema = isCompiled ? z.compile(booking) : booking;
  return (body) => schema.safeParse(body).data;
}

export function arktype(): Parser {
  const name = type('string.trim').to('1 <= string <= 60');
  const card = type({ '+': 'reject', kind: "'card'", token: 'string.uuid', instalments: '1 <= number.integer <= 12' });
  const invoice = type({ '+': 'reject', kind: "'invoice'", email: 'string.email', days: '1 <= number.integer <= 90' });
  const booking = type({
    '+': 'reject',
    id: 'string.uuid',
    customerId: 'string.uuid',
    email: 'string.email',
    firstName: name,
    lastName: name,
    callbackUrl: 'string.url',
    startsAt: 'string.date.iso.parse',
    tags: type('1 <= string <= 20').array().atMostLength(10),
    payment: card.or(invoice),
  });
  return (body) => {
    const result = booking(body);
    return result instanceof type.errors ? undefined : result;
  };
}
