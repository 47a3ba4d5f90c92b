import { getOrCreate } from '../shared/collections.js';
import { isUnconvertible } from '../shared/unconvertible.js';
import { type ElementContext, failingStep } from './check-steps.js';
import { always, type Block, blockOf } from '../plan/plan.js';
import { impliedTypeUse } from '../plan/rules.js';

/** Reports what binding could not convert, in place of all that `block` would make of it. */
export function unlessUnconvertible(block: Block, context: ElementContext): Block {
  const reports = new Map<string, Block>();
  const reportOf = (expected: string): Block =>
    getOrCreate(reports, expected, () => blockOf(failingStep(context.ruleOf(impliedTypeUse(expected)))));
  const choose = (value: unknown): Block => (isUnconvertible(value) ? reportOf(value.expected) : block);
  return blockOf({ ...always, kind: 'choose', choose });
}
