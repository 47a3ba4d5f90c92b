import { NotNull } from '../constraints/built-in/presence.js';
import type { Params } from '../constraints/constraint.js';
import { createConstraint } from '../constraints/create-constraint.js';
import { typeDefinition } from '../constraints/structure/types.js';
import type { Rule } from '../messages/rule.js';
import type { Use } from '../elements/element.js';
import { useOf } from '../elements/uses.js';
import { classOf } from '../shared/class.js';
import { anyValue, isClassInstance, wrongTypeTest } from './wrong-type.js';

export function ruleOf(use: Use, isSensitive: () => boolean): Rule {
  const { definition, params, payload, status, message } = use;
  const { name, builtIn } = definition;
  return {
    code: name,
    params: definition.shownParams ? Object.freeze(definition.shownParams(params)) : params,
    publicParams: builtIn ? 'all' : (definition.publicParams ?? []),
    payload,
    status,
    message,
    defaultMessage: definition.message,
    keysFor: (added) => {
      const variant = definition.messageVariant?.(added ? { ...params, ...added } : params);
      return variant === undefined ? [name] : [`${name}.${variant}`, name];
    },
    builtIn,
    isImplied: definition.isImplied ?? false,
    fromType: use.fromType ?? false,
    namedProperty: definition.namedProperty,
    holdsValidatorsBack: builtIn,
    isWrongType: wrongTypeTest(use),
    typeRuleFor: typeRuleOf(use, isSensitive),
    isSensitive,
    lastWording: undefined,
  };
}

/**
 * Reports a wrong type, and not the built-in's own message, for an object that may stand for a value. "Must be at least
 * 0.01" would be untrue of a decimal object that holds 10.10.
 */
function typeRuleOf(
  { definition: { builtIn, accepts }, message, payload, status }: Use,
  isSensitive: () => boolean,
): Rule['typeRuleFor'] {
  const expected = builtIn && message === undefined ? accepts?.[0] : undefined;
  if (!expected) return undefined;
  let rule: Rule | undefined;
  // Instances of global classes are excluded, since nobody mistakes a RegExp or a WeakSet for a number or a string.
  const mayStandForValue = (value: unknown): boolean =>
    isClassInstance(value) && !((classOf(value as object)?.name ?? 'Object') in globalThis);
  return (value) =>
    mayStandForValue(value)
      ? (rule ??= ruleOf({ ...impliedTypeUse(expected), payload, status }, isSensitive))
      : undefined;
}

/** The use behind a type check that nobody wrote. */
export function impliedTypeUse(expected: string): Use {
  return useOf(createConstraint(typeDefinition, { expected }), Object.prototype);
}

/** The use behind a required value; its violation has the same message as that of `source`. */
export function impliedNotNullUse(source?: Use): Use {
  return { ...reportedAs(source, useOf(NotNull(), Object.prototype)), when: source?.when };
}

/** An implied check, with the message, payload and status of the written constraint that implies it. */
export function reportedAs(written: Use | undefined, implied: Use): Use {
  return { ...implied, message: written?.message, payload: written?.payload, status: written?.status };
}

/** For the violations that belong to no constraint. Their value is arbitrary input, so it is never shown. */
export function engineRule(code: 'MaxDepth' | 'UnknownProperty', params: Params): Rule {
  const use = useOf(createConstraint({ name: code, builtIn: true }, params), Object.prototype);
  return { ...ruleOf(use, () => true), isWrongType: code === 'MaxDepth' ? anyValue : undefined };
}
