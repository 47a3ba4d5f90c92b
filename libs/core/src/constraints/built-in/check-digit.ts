import { defineBuiltIn } from '../define-constraint.js';
import { checkChoice, checkCount, checkFlag, type Problem } from './support/attributes.js';

interface CheckDigitOptions {
  /** The position of the first digit that counts. Default 0. */
  readonly startIndex?: number;
  /** The position of the check digit, or of the last digit that counts if there is a `checkDigitIndex`. Default: the end. */
  readonly endIndex?: number;
  /** The position of a check digit that does not follow the digits. None by default. */
  readonly checkDigitIndex?: number;
  /** Drops all but digits before positions are counted. Default true for `Mod10Check`, false for `Mod11Check`. */
  readonly ignoreNonDigitCharacters?: boolean;
}

export interface Mod10CheckOptions extends CheckDigitOptions {
  /** The factor of the last digit, and of every second one before it. Default 3. */
  readonly multiplier?: number;
  /** The factor of the other digits. Default 1. */
  readonly weight?: number;
}

export interface Mod11CheckOptions extends CheckDigitOptions {
  /** The factors rise from 2, and start again after this one. By default they never do. */
  readonly threshold?: number;
  /** The check character for 10. Default `'X'`. */
  readonly treatCheck10As?: string;
  /** The check character for 11. Default `'0'`. */
  readonly treatCheck11As?: string;
  /** The end at which the factors start. Default `'RIGHT_TO_LEFT'`. */
  readonly processingDirection?: 'RIGHT_TO_LEFT' | 'LEFT_TO_RIGHT';
}

const longestText = 256;
const sharedParams = ['startIndex', 'endIndex', 'checkDigitIndex', 'ignoreNonDigitCharacters'] as const;

function checkPositions(params: CheckDigitOptions): Problem {
  const { startIndex = 0, endIndex = longestText, checkDigitIndex, ignoreNonDigitCharacters } = params;
  const isInside = checkDigitIndex !== undefined && checkDigitIndex >= startIndex && checkDigitIndex <= endIndex;
  return (
    checkCount('startIndex', startIndex) ??
    checkCount('endIndex', endIndex) ??
    checkCount('checkDigitIndex', checkDigitIndex ?? 0) ??
    checkFlag('ignoreNonDigitCharacters', ignoreNonDigitCharacters) ??
    (startIndex > endIndex ? 'startIndex is above endIndex' : undefined) ??
    (isInside ? 'checkDigitIndex lies between startIndex and endIndex' : undefined)
  );
}

/**
 * `expected` gives the check character of some digits, and `letters` lists those of its results that are not digits.
 */
function checkDigitTest(
  { startIndex = 0, endIndex, checkDigitIndex, ignoreNonDigitCharacters }: CheckDigitOptions,
  expected: (digits: number[]) => string,
  letters: readonly string[] = [],
): (value: unknown) => boolean {
  const counts = (character: string): boolean => /\d/.test(character) || letters.includes(character);
  return (value) => {
    if (typeof value !== 'string' || value.length > longestText) return false;
    const text = ignoreNonDigitCharacters ? [...value].filter(counts).join('') : value;
    const last = endIndex ?? text.length - 1;
    const digits = text.slice(startIndex, checkDigitIndex === undefined ? last : last + 1);
    return (
      last < text.length && /^\d+$/.test(digits) && text[checkDigitIndex ?? last] === expected([...digits].map(Number))
    );
  };
}

function weightedSum(digits: readonly number[], factorAt: (index: number) => number): number {
  return digits.reduce((sum, digit, index) => sum + digit * factorAt(index), 0);
}

/** Requires a modulo 10 check digit, by default that of an EAN. @example `scan(@Mod10Check() pallet: string)` */
export const Mod10Check = defineBuiltIn<Mod10CheckOptions>({
  name: 'Mod10Check',
  publicParams: ['multiplier', 'weight', ...sharedParams],
  accepts: ['string'],
  checkParams: ({ multiplier = 3, weight = 1, ...positions }) =>
    checkCount('multiplier', multiplier) ?? checkCount('weight', weight) ?? checkPositions(positions),
  test: ({ multiplier = 3, weight = 1, ...positions }) =>
    checkDigitTest({ ignoreNonDigitCharacters: true, ...positions }, (digits) => {
      const sum = weightedSum(digits.reverse(), (index) => (index % 2 === 0 ? multiplier : weight));
      return String((10 - (sum % 10)) % 10);
    }),
});

function checkCharacter(name: string, value: unknown = '0'): Problem {
  return typeof value === 'string' && /^[\da-z]$/i.test(value) ? undefined : `${name} must be one letter or digit`;
}

/** Requires a modulo 11 check digit, by default that of an ISBN-10. @example `@Mod11Check({ threshold: 7 }) account: string;` */
export const Mod11Check = defineBuiltIn<Mod11CheckOptions>({
  name: 'Mod11Check',
  publicParams: ['threshold', 'treatCheck10As', 'treatCheck11As', 'processingDirection', ...sharedParams],
  accepts: ['string'],
  checkParams: ({ threshold = 2, treatCheck10As, treatCheck11As, processingDirection, ...positions }) =>
    (Number.isSafeInteger(threshold) && threshold >= 2 ? undefined : 'threshold must be an integer, 2 or more') ??
    checkCharacter('treatCheck10As', treatCheck10As) ??
    checkCharacter('treatCheck11As', treatCheck11As) ??
    checkChoice('processingDirection', processingDirection, ['RIGHT_TO_LEFT', 'LEFT_TO_RIGHT']) ??
    checkPositions(positions),
  test: ({ threshold = Infinity, treatCheck10As = 'X', treatCheck11As = '0', processingDirection, ...positions }) => {
    const expected = (digits: number[]): string => {
      const ordered = processingDirection === 'LEFT_TO_RIGHT' ? digits : digits.reverse();
      const check = 11 - (weightedSum(ordered, (index) => 2 + (index % (threshold - 1))) % 11);
      return check === 11 ? treatCheck11As : check === 10 ? treatCheck10As : String(check);
    };
    return checkDigitTest(positions, expected, [treatCheck10As, treatCheck11As]);
  },
});
