import type { Use } from './element.js';
import {
  type Complain,
  composingConstraints,
  hasOwnCheck,
  isWellFormed,
  maxNesting,
  partUses,
  withCondition,
} from './uses.js';

/** `whole` is an object that has class-level constraints, `arguments` the argument array. */
export type Holds = 'value' | 'member' | 'whole' | 'arguments';

/** Replaces each composition by its parts, except those reported as one violation, and drops what is mistaken. */
export function spellOut(uses: readonly Use[], holds: Holds, nesting: number, complain: Complain): Use[] {
  return uses.flatMap((use) => {
    const { name, composedOf, reportAsSingleViolation } = use.definition;
    if (nesting > maxNesting) complain(`@${name} is composed of itself`, 'Break the cycle in composedOf');
    if (nesting > maxNesting || !isWellFormed(use, complain) || !isInPlace(use, holds, complain)) return [];
    if (!composedOf || reportAsSingleViolation) return [use];
    const parts = partUses(use, composingConstraints(use), complain).map((part) => withCondition(part, use.when));
    return [...spellOut(parts, holds, nesting + 1, complain), ...(hasOwnCheck(use) ? [use] : [])];
  });
}

function isInPlace({ definition: { name, target, role } }: Use, holds: Holds, complain: Complain): boolean {
  if (target === 'parameters' && holds !== 'arguments') {
    complain(`@${name} is a cross-parameter constraint`, 'Put it directly on a method');
    return false;
  }
  if (holds === 'whole' && role !== undefined && !['anyOf', 'not', 'sensitive'].includes(role)) {
    complain(`@${name} has no meaning on a class`, 'Put it on a property or a parameter');
    return false;
  }
  return true;
}
