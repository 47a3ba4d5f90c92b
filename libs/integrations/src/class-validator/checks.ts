import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { Constraint, ConstraintContext, ConstraintValidator, JsonSchema } from '../../../core/src/index.js';
import {
  type Class,
  classOf,
  createConstraint,
  declaresInjections,
  type Definition,
  isInjectable,
  isMap,
  isSet,
  isThenable,
  nameOf,
  once,
} from '../../../core/src/internal.js';
import { isSkipped } from './adapter-options.js';
import { appliesIn, type Conditions, conditionsOf } from './conditions.js';
import { decorationKeywordsOf, knownConstraint } from './known-constraints.js';
import { messageOf } from './messages.js';
import type { DecoratorRule } from './rule.js';
import { type Implementation, isOptionalMarker, kinds } from './validator-metadata.js';

/** A rule, with its class and the other rules of its property. */
export interface PlacedRule {
  readonly type: Class;
  readonly rule: DecoratorRule;
  /** All the rules of the same property. */
  readonly siblings: readonly DecoratorRule[];
}

/** A constraint of ours that asks class-validator's code for the verdict. */
export function checkOf(subject: PlacedRule, implementation: Implementation): Constraint {
  const { decoration } = subject.rule;
  const { name, target, async: isMarkedAsync } = implementation;
  const isAsync = Boolean(isMarkedAsync) || target.prototype.validate?.constructor.name === 'AsyncFunction';
  const definition = {
    name: name || decoration.type,
    isAsync: () => isAsync,
    jsonSchema: decorationKeywordsOf(decoration),
  };
  if (needsNest(target as Class)) return constraintOf(subject, { ...definition, validatedBy: target as Class });
  // The class that wraps an inline validator is constructed directly. It has no dependencies, and class-validator's
  // default container searches a list of all validators.
  if (target.name === 'CustomConstraint' && target.length === 0) {
    return constraintOf(
      subject,
      definition,
      once(() => Reflect.construct(target, []) as ValidatorConstraintInterface),
    );
  }
  // The instance is looked up on every call, since `useContainer` usually comes after start-up has begun.
  return constraintOf(subject, definition, () => implementation.instance);
}

/**
 * Makes the constraint for one rule. Without `validatorOf`, the definition's `validatedBy` supplies class-validator's
 * validator.
 */
export function constraintOf(
  subject: PlacedRule,
  definition: Pick<Definition, 'name' | 'isAsync' | 'validatedBy'> & { readonly jsonSchema?: JsonSchema },
  validatorOf?: () => ValidatorConstraintInterface,
): Constraint {
  const { rule, siblings } = subject;
  const conditions = conditionsOf(rule, siblings);
  const { skipsNull, when, varying } = conditions;
  const adapt = (validator: unknown): ConstraintValidator => ({
    isValid: (value, context) =>
      runValidator(subject, conditions, validator as ValidatorConstraintInterface, value, context),
  });
  const isCertain = rule.replacements.length === 0 && varying.every(({ decoration }) => isOptionalMarker(decoration));
  const keywords = isCertain ? definition.jsonSchema : undefined;
  return createConstraint(
    {
      ...definition,
      ...(validatorOf ? { isValid: (value, context) => adapt(validatorOf()).isValid(value, context) } : { adapt }),
      builtIn: false,
      namedProperty: rule.decoration.propertyName,
      validatesNull: !skipsNull,
      jsonSchema: keywords && (varying.length > 0 || skips(rule, undefined)) ? withoutPresence(keywords) : keywords,
    },
    { groups: rule.groups, payload: rule.decoration.context, when },
  );
}

function skips({ decoration, pipe }: DecoratorRule, value: unknown): boolean {
  return decoration.type !== kinds.defined && isSkipped(value, pipe);
}

/** Drops the keywords that require a value, for a rule that null may skip, as under an `@IsOptional` with groups. */
function withoutPresence({ type: _type, not: _not, ...keywords }: JsonSchema): JsonSchema {
  return keywords;
}

/** An `@Injectable()` with something to inject comes from the container, with or without `useContainer`. */
function needsNest(target: Class): boolean {
  return isInjectable(target) && declaresInjections(target);
}

function runValidator(
  { type, rule }: PlacedRule,
  conditions: Conditions,
  validator: ValidatorConstraintInterface,
  value: unknown,
  context: ConstraintContext,
): boolean | Promise<boolean> {
  const owner = context.owner as object;
  if (skips(rule, value) || !appliesIn(rule, conditions, context.groups, owner, value)) return true;
  const { decoration } = rule;
  const { propertyName: property, constraints, each } = decoration;
  const targetName = nameOf(classOf(owner) ?? type);
  const args = { targetName, property, object: owner, value, constraints } as ValidationArguments;
  // class-validator's own checks and messages throw on some input, such as a lone surrogate in an email address.
  const attempt = knownConstraint(decoration.name) ? orElse : <T>(run: () => T): T => run();

  const members = each ? membersOf(value) : undefined;
  const ask = (member: unknown): unknown => attempt(() => validator.validate(member, args), false);
  const verdicts = members ? members.map(([, member]) => ask(member)) : [ask(value)];
  const report = (settled: readonly unknown[]): boolean => {
    if (settled.every(Boolean)) return true;
    const message = attempt(() => messageOf(rule, validator, args), `${property} is invalid`);
    const { addViolation } = context;
    settled.forEach(
      (verdict, index) => verdict || addViolation({ message, path: members?.[index]?.slice(0, 1) as [] }),
    );
    return false;
  };
  return verdicts.some(isThenable) ? Promise.all(verdicts).then(report) : report(verdicts);
}

/** Undefined for a value that is not a collection, which class-validator then checks as a whole. */
function membersOf(value: unknown): [key: string | number, member: unknown][] | undefined {
  if (isMap(value)) return [...value].map(([key, member], index) => [typeof key === 'string' ? key : index, member]);
  return Array.isArray(value) || isSet(value) ? [...[...(value as Iterable<unknown>)].entries()] : undefined;
}

function orElse<T>(run: () => T, fallback: T): T {
  try {
    return run();
  } catch {
    return fallback;
  }
}
