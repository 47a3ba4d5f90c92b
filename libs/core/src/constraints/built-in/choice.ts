import { disjunction, js } from '../../codegen/code.js';
import { enumMembers } from '../../shared/enum-members.js';
import { isPlainObject } from '../../shared/value-types.js';
import { defineBuiltIn } from '../define-constraint.js';
import { shownNumber } from './support/attributes.js';

type Choice = string | number | bigint | boolean | null;

/** The attributes of `OneOf`. */
export interface OneOfOptions {
  /** The allowed values, or an enum. */
  readonly values: readonly Choice[] | Readonly<Record<string, Choice>>;
}

/** Up to here, comparing one by one is quicker than asking a Set. */
const fewChoices = 8;

/**
 * Requires one of the listed values, or a member of an enum. It compares with `===`.
 * @example `list(@OneOf(['asc', 'desc']) order: string)`
 */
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
    return js`(${disjunction(choices.map((choice) => js`${scope.value} === ${scope.constant(choice)}`))})`;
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

function choicesOf(values: OneOfOptions['values']): Choice[] {
  return [...new Set<Choice>(Array.isArray(values) ? values : enumMembers(values as Readonly<Record<string, Choice>>))];
}
