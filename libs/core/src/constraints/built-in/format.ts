import { isDate, isPlainObject } from '../../shared/value-types.js';
import { defineBuiltIn } from '../define-constraint.js';
import { checkChoice, checkFlag, isStringList } from './support/attributes.js';
import { forString } from './support/expressions.js';
import { msPerDay, parseIsoDate, parseIsoDateTime } from './support/iso-time.js';
import { parseJson } from './support/json-text.js';

/** The attributes of `Json`. */
export interface JsonOptions {
  /**
   * The text must then be an object with these keys. Each missing one is a violation that names it in
   * `params.missingKey`. None by default.
   */
  readonly requiredKeys?: readonly string[];
}

export interface UuidOptions {
  /** Requires that version of RFC 9562, and its variant. Any by default. @example `Uuid({ version: 4 })` */
  readonly version?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
}

export interface IsoDateTimeOptions {
  /** False admits a time without an offset too. Default true. @example `IsoDateTime({ requireOffset: false })` */
  readonly requireOffset?: boolean;
}

function uuidRegExp({ version }: UuidOptions): RegExp {
  // Spelled out digit by digit, because the engine runs counted repetition several times slower.
  const hex = (length: number): string => '[0-9a-fA-F]'.repeat(length);
  const middle = version ? `${version}${hex(3)}-[89abAB]${hex(3)}` : `${hex(4)}-${hex(4)}`;
  return new RegExp(`^${hex(8)}-${hex(4)}-${middle}-${hex(12)}$`);
}

/** Requires a UUID: 32 hex digits in either letter case, grouped 8-4-4-4-12. @example `find(@Uuid() id: string)` */
export const Uuid = defineBuiltIn<UuidOptions>({
  name: 'Uuid',
  publicParams: ['version'],
  accepts: ['string'],
  checkParams: ({ version }) => checkChoice('version', version, [1, 2, 3, 4, 5, 6, 7, 8]),
  test: (params) => {
    const uuid = uuidRegExp(params);
    return (value) => typeof value === 'string' && uuid.test(value);
  },
  inline: (params, scope) => forString(scope, scope.matches(uuidRegExp(params))),
  jsonSchema: ({ version }) => ({ format: 'uuid', ...(version && { pattern: `^.{14}${version}.{4}[89abAB]` }) }),
  messageVariant: ({ version }) => (version ? 'version' : undefined),
});

/** What the client wrote for the Dates that binding has made. */
const dateTexts = new WeakMap<Date, string>();

function noteDateText(date: Date, text: string): void {
  dateTexts.set(date, text);
}

/** A Date that binding made is tested by the text that the client sent. Any other Date is tested by `testDate`. */
function dateTest(testText: (text: string) => boolean, testDate: (date: Date) => boolean): (value: unknown) => boolean {
  return (value) => {
    if (typeof value === 'string') return testText(value);
    if (!isDate(value)) return false;
    const text = dateTexts.get(value);
    return text === undefined ? testDate(value) : testText(text);
  };
}

/** Midnight in UTC or in the process's zone, since libraries differ on where a day without a zone starts. */
function isMidnight(date: Date): boolean {
  return date.getTime() % msPerDay === 0 || new Date(date).setHours(0, 0, 0, 0) === date.getTime();
}

/** Requires an existing day as `YYYY-MM-DD`, or a Date at midnight. @example `@IsoDate() birthday: string;` */
export const IsoDate = defineBuiltIn({
  name: 'IsoDate',
  accepts: ['string', 'date'],
  test: () => dateTest((text) => !Number.isNaN(parseIsoDate(text)), isMidnight),
  noteDateText,
  jsonSchema: { format: 'date' },
});

/**
 * Requires a date and time of RFC 3339, with seconds and an offset, or a Date.
 * @example `@IsoDateTime() sentAt: string;`
 */
export const IsoDateTime = defineBuiltIn<IsoDateTimeOptions>({
  name: 'IsoDateTime',
  publicParams: ['requireOffset'],
  accepts: ['string', 'date'],
  checkParams: ({ requireOffset }) => checkFlag('requireOffset', requireOffset),
  test: ({ requireOffset = true }) =>
    dateTest(
      (text) => isRfc3339(text) || (!requireOffset && isRfc3339(`${text}Z`)),
      (date) => !Number.isNaN(date.getTime()),
    ),
  noteDateText,
  jsonSchema: ({ requireOffset = true }) =>
    requireOffset ? { format: 'date-time' } : { pattern: '^\\d{4}-\\d\\d-\\d\\d[Tt]\\d\\d:\\d\\d:\\d\\d' },
});

function isRfc3339(text: string): boolean {
  return !Number.isNaN(parseIsoDateTime(text, 'rfc3339'));
}

/**
 * Requires a string that holds JSON, nested at most 250,000 levels deep.
 * @example `configure(@Json({ requiredKeys: ['host'] }) settings: string)`
 */
export const Json = defineBuiltIn<JsonOptions>({
  name: 'Json',
  publicParams: ['requiredKeys'],
  accepts: ['string'],
  checkParams: ({ requiredKeys = [] }) => (isStringList(requiredKeys) ? undefined : 'requiredKeys must list strings'),
  isValid: (value, context) => {
    const parsed = typeof value === 'string' ? parseJson(value) : undefined;
    if (parsed === undefined) return false;
    const missing =
      context.params.requiredKeys?.filter((key) => !isPlainObject(parsed) || !Object.hasOwn(parsed, key)) ?? [];
    for (const missingKey of missing) context.addViolation({ params: { missingKey } });
    return missing.length === 0;
  },
  jsonSchema: { contentMediaType: 'application/json' },
  messageVariant: (params) => ('missingKey' in params ? 'missingKey' : undefined),
});
