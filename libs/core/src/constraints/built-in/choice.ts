import { anyOf, js } from '../../codegen/code.js';
import { isPlainObject } from '../../shared/value-types.js';
import { defineBuiltIn } from '../define-constraint.js';
import { shownNumber } from './support/attributes.js';

type Choice = string | number | bigint | boolean | null;

export interface OneOfOptions {
  /** The allowed values, or an enum. */
  readonly values: readonly Choice[] | Readonly<Record<string, Choice>>;
}

/** Up to here, comparing one by one is quicker than asking a Set. */
const fewChoices = 8;

/** Requires one of the listed values, or a member of an enum. @example list(@OneOf(['asc', 'desc']) order: string) */
export const OneOf = defineBuiltIn<OneOfOptions, 'values'>({
  name: 'OneOf',
  leading: 'values',
  publicParams: ['values'],
  choices: ({ values }) => choicesOf(values),
  checkParams: ({ values }) => {
    if (!Array.isArray(values) && !isPlainObject(values)) return 'values must be an array or an enum';
    const choices = choicesOf(values);
    if (choices.length === 0) return 'values is empty';
    return choices.every(isChoice) ? undefined : 'values may hold only strings, numbers, bigints, booleans and null';
  },
  test: ({ values }) => {
    const choices = new Set<unknown>(choicesOf(values));
    return (value) => choices.has(value);
  },
  inline: ({ values }, scope) => {
    const choices = choicesOf(values);
    if (choices.length > fewChoices) return scope.fallback;
    return js`(${anyOf(choices.map((choice) => js`${scope.value} === ${scope.constant(choice)}`))})`;
  },
  exactKeywords: true,
  jsonSchema: ({ values }) => {
    const choices = choicesOf(values);
    return choices.every((choice) => shownNumber(choice) === choice) ? { enum: choices } : undefined;
  },
  shownParams: ({ values }) => ({ values: choicesOf(values).map(shownNumber) }),
});

function isChoice(value: unknown): boolean {
  return value === null || (['string', 'number', 'bigint', 'boolean'].includes(typeof value) && !Number.isNaN(value));
}

/** A numeric enum also maps each number back to its name, and those names are not members. */
function choicesOf(values: OneOfOptions['values']): Choice[] {
  if (Array.isArray(values)) return [...new Set<Choice>(values)];
  const members = values as Readonly<Record<string, Choice>>;
  const isReverseEntry = (key: string, name: Choice): boolean =>
    typeof name === 'string' && typeof members[name] === 'number' && String(members[name]) === key;
  return [...new Set(Object.entries(members).flatMap(([key, value]) => (isReverseEntry(key, value) ? [] : [value])))];
}
