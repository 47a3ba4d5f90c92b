import { js } from '../../codegen/code.js';
import { defineBuiltIn } from '../define-constraint.js';
import type { JsonSchema } from '../definition.js';
import { checkChoice, type Problem } from './support/attributes.js';
import { forString } from './support/expressions.js';

/** The attributes of `Pattern`. */
export interface PatternOptions {
  /** A RegExp may match anywhere in the value; a string must match all of it. */
  readonly regexp: RegExp | string;
  /** For a pattern given as a string: any of `i`, `s` and `u`. None by default. */
  readonly flags?: string;
}

/** The attributes of `Normalized`. */
export interface NormalizedOptions {
  /** The normalization form. Default `'NFC'`. */
  readonly form?: 'NFC' | 'NFD' | 'NFKC' | 'NFKD';
}

/** Text shorter than this cannot fill the stack of the regular expression engine. */
const shortText = 10_000;

/**
 * Requires a string that matches. A RegExp may match anywhere, and its `g` and `y` keep no state; a string must match
 * the whole value. The cost is your pattern's, so avoid nested repetition. Text on which it overflows the stack is
 * refused.
 * @example `@Pattern(/^[A-Z]{3}-\d{4}$/) sku: string;`
 */
export const Pattern = defineBuiltIn<PatternOptions, 'regexp'>({
  name: 'Pattern',
  leading: 'regexp',
  publicParams: ['regexp', 'flags'],
  accepts: ['string'],
  checkParams: checkPattern,
  test: (params) => {
    const regexp = statelessRegExp(params);
    return (value) => typeof value === 'string' && tryMatch(regexp, value) === true;
  },
  givesUpOn: (params) => {
    const regexp = statelessRegExp(params);
    return (value) => typeof value === 'string' && value.length >= shortText && tryMatch(regexp, value) === undefined;
  },
  inline: (params, scope) =>
    forString(
      scope,
      js`${scope.value}.length < ${shortText} ? ${scope.matches(statelessRegExp(params))} : ${scope.fallback}`,
    ),
  exactKeywords: true,
  jsonSchema: (params) => patternKeyword(statelessRegExp(params)),
  shownParams: (params) => ({
    ...params,
    regexp: typeof params.regexp === 'string' ? params.regexp : params.regexp.source,
  }),
});

/**
 * Requires a string in a Unicode normalization form, with at most 30 combining marks in a row.
 * @example `register(@Normalized({ form: 'NFKC' }) login: string)`
 */
export const Normalized = defineBuiltIn<NormalizedOptions>({
  name: 'Normalized',
  publicParams: ['form'],
  defaults: { form: 'NFC' },
  accepts: ['string'],
  checkParams: ({ form }) => checkChoice('form', form, ['NFC', 'NFD', 'NFKC', 'NFKD']),
  test:
    ({ form }) =>
    (value) =>
      typeof value === 'string' && isStreamSafe(value) && value.normalize(form) === value,
});

/** The marks, and the two half-width sound marks that decompose to one. */
const overlongMarkRun = /(?:^|[^\p{M}\uff9e\uff9f])[\p{M}\uff9e\uff9f]{31}/u;
const mayHoldMark = /[^\0-\u02ff]/;

/** Normalizing sorts each run of combining marks in quadratic time, so Unicode's annex 15 limits a run to 30. */
function isStreamSafe(text: string): boolean {
  return !mayHoldMark.test(text) || !overlongMarkRun.test(text);
}

/** Undefined where the pattern overflows the engine's stack, as some do on megabytes of text. */
function tryMatch(regexp: RegExp, text: string): boolean | undefined {
  try {
    return regexp.test(text);
  } catch {
    return undefined;
  }
}

function checkPattern({ regexp, flags }: PatternOptions): Problem {
  if (typeof regexp !== 'string') {
    if (Object.prototype.toString.call(regexp) !== '[object RegExp]') return 'regexp must be a RegExp or a string';
    return flags === undefined ? undefined : 'flags is for a string; a RegExp has its own';
  }
  if (flags !== undefined && (typeof flags !== 'string' || !/^[isu]*$/.test(flags))) return 'flags may hold i, s and u';
  return syntaxProblem(regexp, flags);
}

function syntaxProblem(source: string, flags: string | undefined): Problem {
  try {
    new RegExp(source, flags);
    return undefined;
  } catch (error) {
    return `regexp does not compile (${(error as Error).message})`;
  }
}

function statelessRegExp({ regexp, flags }: PatternOptions): RegExp {
  if (typeof regexp === 'string') return new RegExp(`^(?:${regexp})$`, flags);
  // A sticky RegExp matches only at the start, and under the m flag ^ would also match after a line break.
  const start = regexp.multiline ? '(?<![\\s\\S])' : '^';
  return new RegExp(regexp.sticky ? `${start}(?:${regexp.source})` : regexp.source, regexp.flags.replace(/[gy]/g, ''));
}

/** A schema's pattern has no flags and is read in Unicode mode. */
function patternKeyword({ source, flags, unicode }: RegExp): JsonSchema | undefined {
  const readsDifferently = !unicode && (/\\[pPu]\{/.test(source) || syntaxProblem(source, 'u') !== undefined);
  return /[imsv]/.test(flags) || readsDifferently ? undefined : { pattern: source };
}
