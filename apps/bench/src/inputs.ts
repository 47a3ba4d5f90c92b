import { currencies, roles } from './contenders/contender.js';

export const inputCount = 64;

export type Reservation = [sku: string, quantity: number, note: string];

export interface OrderInput {
  id: unknown;
  currency: unknown;
  customer: Record<string, unknown>;
  address: Record<string, unknown>;
  lines: Record<string, unknown>[];
}

/** Inputs pass through JSON, so that their strings and shapes are those of a parsed request. */
export function many<T>(make: (seed: number) => T, count = inputCount): T[] {
  return Array.from({ length: count }, (_, seed) => JSON.parse(JSON.stringify(make(seed))) as T);
}

function sku(seed: number): string {
  const letters = [seed, seed * 7 + 3, seed * 11 + 5].map((code) => String.fromCharCode(65 + (code % 26)));
  return `${letters.join('')}-${1000 + ((seed * 37) % 9000)}`;
}

export function reservation(seed: number): Reservation {
  return [sku(seed), 1 + seed * 13, `for order ${seed}`];
}

export function user(seed: number): Record<string, unknown> {
  return {
    id: seed + 1,
    name: `User ${seed}`,
    email: `user${seed}@example.com`,
    age: 18 + seed,
    role: roles[seed % roles.length],
    active: seed % 2 === 0,
    score: seed + 0.5,
    bio: 'Writes services. '.repeat(seed % 5),
  };
}

export function order(seed: number, lineCount = 20): OrderInput {
  return {
    id: seed + 1,
    currency: currencies[seed % currencies.length],
    customer: { name: `Customer ${seed}`, email: `customer${seed}@example.com` },
    address: { street: `${seed + 1} Main Street`, city: 'Springfield', zip: String(10_000 + seed * 101) },
    lines: Array.from({ length: lineCount }, (_, line) => ({
      sku: sku(seed + line),
      quantity: 1 + ((seed + line) % 50),
      price: (line % 90) + 0.99,
    })),
  };
}

export function orderWithThreeViolations(seed: number): OrderInput {
  const broken = order(seed);
  broken.address.zip = 'none';
  Object.assign(broken.lines[seed % 10] ?? {}, { quantity: 0 });
  Object.assign(broken.lines[10 + (seed % 10)] ?? {}, { sku: 'abc-1' });
  return broken;
}

/** 40 objects: three children for each, down to the third level. */
export function tree(seed: number, levels = 3): Record<string, unknown> {
  const children = Array.from({ length: levels > 0 ? 3 : 0 }, (_, index) => tree(seed * 3 + index, levels - 1));
  return { id: seed + 1, name: `Category ${seed}`, children };
}
