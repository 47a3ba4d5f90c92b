import assert from 'node:assert/strict';
import type { Contender } from './contenders/contender.js';
import { many, order, orderWithThreeViolations, type Reservation, reservation, tree, user } from './inputs.js';

const badValues = [undefined, null, -1, 1.5e9 + 0.5, 'x'.repeat(600), true, {}];

/** Copies of `value` in which one field, at any depth, is replaced by one of the bad values. */
export function* mutations(value: unknown): Generator<unknown> {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, field] of Object.entries(value)) {
    const replaced = (next: unknown): unknown => Object.assign(structuredClone(value), { [key]: next });
    // class-validator lets an absent member of a list pass, and JSON has none.
    for (const bad of badValues) if (bad !== undefined || !Array.isArray(value)) yield replaced(bad);
    for (const inner of mutations(field)) yield replaced(inner);
  }
}

function verdicts(contender: Contender): unknown {
  const accepts = (args: unknown): boolean => {
    try {
      contender.stock.reserve(...(args as Reservation));
      return true;
    } catch {
      return false;
    }
  };
  return {
    reservations: [...many(reservation), ...mutations(reservation(1))].map(accepts),
    users: [...many(user), ...mutations(user(1))].map((value) => contender.user(value).length === 0),
    orders: [...many(order), ...mutations(order(1, 2))].map((value) => contender.order(value).length === 0),
    trees: [...many(tree), ...mutations(tree(1, 2))].map((value) => contender.tree(value).length === 0),
    violations: many(orderWithThreeViolations).map((value) => contender.order(value).length),
  };
}

/** Throws unless every contender accepts and refuses the same inputs as the first. */
export function checkAgreement(contenders: ReadonlyMap<string, Contender>): void {
  const [expected, ...others] = [...contenders].map(([name, contender]) => ({ name, verdicts: verdicts(contender) }));
  for (const other of others) assert.deepEqual(other.verdicts, expected?.verdicts, `${other.name} disagrees`);
}
