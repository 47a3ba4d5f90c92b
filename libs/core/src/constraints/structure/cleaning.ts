import { ConstraintDeclarationError } from '../../errors/constraint-declaration.error.js';
import { getOrCreate } from '../../shared/collections.js';
import { abandon } from '../../shared/promises.js';
import { Unconvertible } from '../../shared/unconvertible.js';
import { isThenable } from '../../shared/value-types.js';
import type { Constraint, Params } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import type { Cleaning, Definition } from '../definition.js';
import { defineRole } from './role.js';

function cleaner(name: string, cleaning: Cleaning, params: Params = {}, problem?: string | false): Constraint {
  const definition: Definition = { ...defineRole(name, 'clean'), cleaning, checkParams: () => problem || undefined };
  return createConstraint(definition, params);
}

/** Equal uses share their definition, so that a decorator which a subclass repeats runs only once. */
const sharedCleaners = new Map<string, Constraint>();

function textCleaner(name: string, change: (text: string) => string, none: unknown): Constraint {
  const problem = Object.keys(optionsOf(name, none)).length > 0 && 'it takes no options';
  const convert = (value: unknown): unknown => (typeof value === 'string' ? change(value) : value);
  return getOrCreate(sharedCleaners, `${name}${problem}`, () => cleaner(name, { convert }, {}, problem));
}

/**
 * While input is bound, removes the white space around a string.
 * @example `@Trim() @NotBlank() name: string;`
 */
export function Trim(...none: []): Constraint {
  return textCleaner('Trim', (text) => text.trim(), none.at(0));
}

/**
 * While input is bound, turns a string to lower case, whatever the locale.
 * @example `@Trim() @LowerCase() @Email() email: string;`
 */
export function LowerCase(...none: []): Constraint {
  return textCleaner('LowerCase', (text) => text.toLowerCase(), none.at(0));
}

/**
 * While input is bound, turns a string to upper case, whatever the locale.
 * @example `@UpperCase() @OneOf(['EUR', 'USD']) currency: string;`
 */
export function UpperCase(...none: []): Constraint {
  return textCleaner('UpperCase', (text) => text.toUpperCase(), none.at(0));
}

/**
 * While input is bound, replaces `''`. Undefined means absent, so a default applies.
 * @example `@Trim() @EmptyAs(null) @Url() website: string | null;`
 */
export function EmptyAs(replacement: null | undefined): Constraint {
  const convert = (value: unknown): unknown => (value === '' ? replacement : value);
  if (replacement !== null && replacement !== undefined) {
    return cleaner('EmptyAs', { convert }, {}, 'it takes null or undefined');
  }
  return getOrCreate(sharedCleaners, `EmptyAs ${replacement}`, () => cleaner('EmptyAs', { convert }, { replacement }));
}

/**
 * While input is bound, splits a string into a list, or each string of a repeated key. The default separator is `','`.
 * `''` gives `[]`, and the members convert as text.
 * @example `@Split() @Each(IsInteger()) ids?: number[]; // ?ids=1,2&ids=3`
 */
export function Split(separator = ','): Constraint {
  const split = (member: unknown): unknown[] =>
    typeof member !== 'string' ? [member] : member === '' ? [] : member.split(separator);
  const cleaning: Cleaning = {
    convert: (value) => (Array.isArray(value) ? value.flatMap(split) : split(value)),
    parses: { takes: (value) => typeof value === 'string' || Array.isArray(value), into: 'text' },
  };
  if (typeof separator !== 'string' || separator === '') {
    return cleaner('Split', cleaning, {}, 'its separator must be a string that is not empty');
  }
  return getOrCreate(sharedCleaners, `Split ${separator}`, () => cleaner('Split', cleaning, { separator }));
}

/**
 * While input is bound, parses a string and binds the result as JSON. Bad JSON is a `Type` violation.
 * @example `@ParseJson() @Valid() filter: Filter; // ?filter={"owner":7}`
 */
export function ParseJson(...none: []): Constraint {
  const problem = Object.keys(optionsOf('ParseJson', none.at(0))).length > 0 && 'it takes no options';
  const cleaning: Cleaning = {
    convert: parseJson,
    mayRefuse: true,
    parses: { takes: (value) => typeof value === 'string', into: 'json' },
  };
  return getOrCreate(sharedCleaners, `ParseJson${problem}`, () => cleaner('ParseJson', cleaning, {}, problem));
}

function parseJson(text: unknown): unknown {
  try {
    return JSON.parse(text as string);
  } catch {
    return new Unconvertible('json');
  }
}

/**
 * While input is bound, replaces a value other than null and undefined. A throw is a `Type` violation that does not
 * quote the error. The value is whatever the client sent.
 * @example `@Convert((phone: string) => phone.replaceAll(' ', '')) @Size({ max: 16 }) phone: string;`
 */
export function Convert<Value = unknown>(change: (value: Value) => unknown): Constraint {
  const convert = (value: unknown): unknown => {
    let result: unknown;
    try {
      result = value === null ? null : change(value as Value);
    } catch {
      return new Unconvertible();
    }
    if (!isThenable(result)) return result;
    abandon(result);
    throw new ConstraintDeclarationError({
      code: 'cannot-wait',
      location: '@Convert',
      problem: CANNOT_WAIT,
      remedy: 'Use a pipe',
    });
  };
  const problem =
    typeof change === 'function' ? change.constructor.name === 'AsyncFunction' && CANNOT_WAIT : 'it takes a function';
  return cleaner('Convert', { convert, mayRefuse: true }, {}, problem);
}

const CANNOT_WAIT = 'its function is async, and binding cannot wait';

const from: Definition = {
  ...defineRole('From', 'from'),
  checkParams: ({ key }) =>
    typeof key === 'string' && key !== '' && !(key in Object.prototype) && key !== '__proto__'
      ? undefined
      : 'its key must be a name that not every object has',
};

/**
 * While input is bound, reads the property from another key. Faults and schemas use that name, and the property's own
 * name is an unknown key.
 * @example `@From('page_size') @Max(50) pageSize: number = 20;`
 */
export function From(key: string): Constraint {
  return createConstraint(from, { key });
}
