import { type Constraint, Each, type ValueType } from '../../../../core/src/index.js';
import {
  createConstraint,
  everyGroup,
  noGroup,
  type SimpleGroup,
  typeDefinition,
  valueTypeOf,
} from '../../../../core/src/internal.js';
import { demandedType } from '../known-constraints.js';
import type { DecoratorRule } from '../rule.js';

/**
 * Tells binding what to convert a property's input to. A hint is in `noGroup`, so it never runs, and class-validator's
 * decorators decide. `@Type(() => Number)` promises the type by itself, so that one is also checked.
 */
export function typeHints(
  rules: readonly DecoratorRule[],
  emitted: unknown,
  converted: ValueType | undefined,
): Constraint[] {
  const demanded = (each: boolean): ValueType | undefined => {
    const types = rules.flatMap(
      ({ decoration }) => (Boolean(decoration.each) === each && demandedType(decoration)) || [],
    );
    return types.find((type) => type === 'integer') ?? types[0];
  };
  const hint = (fromDecorators: ValueType | undefined, fallback?: ValueType): Constraint[] => {
    // With a decorator that demands the same type, a second check would only hide that decorator's message.
    const isRedundant = fromDecorators === converted || (fromDecorators === 'integer' && converted === 'number');
    if (converted && !isRedundant) return [typeConstraint(converted, [everyGroup])];
    const type = fromDecorators ?? fallback;
    return type ? [typeConstraint(type, [noGroup])] : [];
  };

  const whole = demanded(false) ?? valueTypeOf(emitted);
  const hasMembers = rules.some(({ decoration }) => decoration.each);
  const holdsMany = whole === 'array' || isCollection(emitted);
  if (!holdsMany && (whole !== undefined || !hasMembers)) return hint(demanded(false) ?? demanded(true), whole);
  const members = hint(demanded(true));
  return [...(whole ? [typeConstraint(whole, [noGroup])] : []), ...(members.length > 0 ? [Each(...members)] : [])];
}

export function isCollection(emitted: unknown): boolean {
  return emitted === Array || emitted === Set || emitted === Map;
}

export function typeConstraint(
  expected: ValueType,
  groups: SimpleGroup[],
  when?: (owner: unknown) => boolean,
): Constraint {
  return createConstraint(typeDefinition, { expected, optional: true, groups, when });
}
