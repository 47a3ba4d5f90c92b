import type { SimpleGroup } from '../../../core/src/internal.js';
import { covers, type DecoratorRule, runsInGroups } from './rule.js';
import { type ValidateIfCondition, isOptionalMarker, kinds } from './validator-metadata.js';

/** When one rule applies, according to `@IsOptional`, `@ValidateIf` and the `validateIf` option. */
export interface Conditions {
  /** An `@IsOptional` holds in all the rule's groups. */
  readonly skipsNull: boolean;
  /** The other conditions that hold in all the rule's groups. */
  readonly when: ((owner: unknown) => boolean) | undefined;
  /** The conditions that depend on the groups asked for. */
  readonly varying: readonly DecoratorRule[];
}

export function conditionsOf(rule: DecoratorRule, siblings: readonly DecoratorRule[]): Conditions {
  const all = siblings.filter(({ decoration }) => decoration.type === kinds.condition);
  const fixed = all.filter((condition) => covers(condition, rule) && condition.replacements.length === 0);
  const isMarker = ({ decoration }: DecoratorRule): boolean => isOptionalMarker(decoration);
  const { validateIf, propertyName } = rule.decoration;
  const tests = [...fixed.filter((condition) => !isMarker(condition)).map(testOf), ...(validateIf ? [validateIf] : [])];
  const when = (owner: unknown): boolean =>
    tests.every((test) => test(owner, Reflect.get(owner as object, propertyName)));
  return {
    skipsNull: fixed.some(isMarker),
    when: tests.length > 0 ? when : undefined,
    varying: all.filter((condition) => !fixed.includes(condition)),
  };
}

/** Whether the rule applies in the groups of a call. It covers only the conditions that depend on those groups. */
export function appliesIn(
  rule: DecoratorRule,
  { varying }: Conditions,
  groups: readonly SimpleGroup[],
  owner: unknown,
  value: unknown,
): boolean {
  if (rule.replacements.some((replacement) => runsInGroups(replacement, groups))) return false;
  return varying.every((condition) => !runsInGroups(condition, groups) || testOf(condition)(owner, value));
}

function testOf({ decoration }: DecoratorRule): ValidateIfCondition {
  return decoration.constraints?.[0] as ValidateIfCondition;
}
