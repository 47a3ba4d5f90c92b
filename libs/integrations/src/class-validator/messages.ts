import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { DecoratorRule } from './rule.js';

const token = /\$(?:value|property|target|constraint(\d))/g;

// A private-use character stands in for the dollar sign of a token that is part of the input.
const mask = '\uF8FF';

/** Writes a message as class-validator does, except that a token inside the user's value stays as it was typed. */
export function messageOf(
  { decoration: { message }, pipe }: DecoratorRule,
  validator: Pick<ValidatorConstraintInterface, 'defaultMessage'>,
  args: ValidationArguments,
): string {
  if (!message && pipe?.dismissDefaultMessages) return '';
  const masked = { ...args, value: maskTokens(args.value) };
  const text = typeof message === 'function' ? message(masked) : message || validator.defaultMessage?.(masked);
  if (!text && pipe) return '';
  const filled = (text || '$property is invalid').replace(token, (typed, position?: string) =>
    position === undefined ? namedToken(typed, args) : constraintToken(typed, Number(position) - 1, args),
  );
  return filled.replace(new RegExp(`${mask}(?=value|property|target|constraint)`, 'g'), () => '$');
}

function maskTokens(value: unknown): unknown {
  const hasToken = (member: unknown): boolean => typeof member === 'string' && member.search(token) >= 0;
  if (Array.isArray(value))
    return value.some(hasToken) ? value.map((member) => (hasToken(member) ? maskTokens(member) : member)) : value;
  return typeof value === 'string' ? value.replace(token, (typed) => mask + typed.slice(1)) : value;
}

function namedToken(typed: string, { value, property, targetName }: ValidationArguments): string {
  if (typed === '$property') return property;
  if (typed === '$target') return targetName;
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : typed;
}

function constraintToken(typed: string, index: number, { constraints }: ValidationArguments): string {
  if (!Array.isArray(constraints) || !(index in constraints)) return typed;
  const constraint: unknown = constraints[index];
  if (typeof constraint === 'symbol') return String(constraint.description);
  return Array.isArray(constraint) ? constraint.join(', ') : String(constraint);
}
