import { createHash } from 'node:crypto';

/** Gives the parsed body, or undefined for one that it refuses. */
export type Parser = (body: unknown) => object | undefined;

export function uuid(seed: number): string {
  const hex = createHash('sha256').update(String(seed)).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-a${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

export const email = (seed: number): string => `${['ada.lovelace', 'grace', 'alan+shop'][seed % 3]}${seed}@example.com`;
export const url = (seed: number): string => `https://shop${seed}.example.com/hooks/orders?source=web&id=${seed}`;
export const dateTime = (seed: number): string => new Date(1_800_000_000_000 + seed * 987_654_321).toISOString();

/** A body as applications write it. One name in four has spaces to trim. */
export function booking(seed: number): Record<string, unknown> {
  return {
    id: uuid(seed),
    customerId: uuid(seed + 1000),
    email: email(seed),
    firstName: seed % 2 === 0 ? 'Ada' : ' Grace ',
    lastName: `Lovelace ${seed}`,
    callbackUrl: url(seed),
    startsAt: dateTime(seed),
    tags: ['window', 'vegetarian', `group-${seed}`],
    payment:
      seed % 2 === 0
        ? { kind: 'card', token: uuid(seed + 2000), instalments: 1 + (seed % 12) }
        : { kind: 'invoice', email: email(seed + 1), days: 30 },
  };
}

/** Each has one mistake, which every contender must find. */
export const badBookings: readonly object[] = [
  { id: 'abc' },
  { email: 'ada' },
  { firstName: '  ' },
  { lastName: undefined },
  { callbackUrl: 'no URL' },
  { startsAt: 'tomorrow' },
  { tags: [''] },
  { payment: { kind: 'cash' } },
  { payment: { kind: 'invoice', email: email(1), days: 30, paid: true } },
  { isAdmin: true },
].map((mistake) => ({ ...booking(0), ...mistake }));
