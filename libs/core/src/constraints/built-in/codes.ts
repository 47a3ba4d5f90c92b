import { defineBuiltIn } from '../define-constraint.js';
import { isPlainObject } from '../../shared/value-types.js';
import { checkFlag } from './support/attributes.js';
import { parseJson } from './support/json-text.js';
import { definePatternFormat, defineStringFormat } from './support/string-format.js';

export interface Base64Options {
  /** Takes `-` and `_` for `+` and `/`, and makes the padding optional. Default false. @example `Base64({ urlSafe: true })` */
  readonly urlSafe?: boolean;
}

/** Requires the 24 hex digits of a MongoDB ObjectId. @example `find(@MongoId() id: string)` */
export const MongoId = definePatternFormat('MongoId', /^[0-9a-fA-F]{24}$/);

/** Requires the E.164 form: a plus and up to 15 digits, ungrouped. @example `@PhoneNumber() mobile: string;` */
export const PhoneNumber = definePatternFormat('PhoneNumber', /^\+[1-9][0-9]{1,14}$/);

/** Requires `#` and 3, 4, 6 or 8 hex digits, as in CSS. @example `@HexColor() accent: string;` */
export const HexColor = definePatternFormat('HexColor', /^#(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$/);

/** Far longer than any tag or zone in use. It bounds what `Intl` is asked to parse. */
const longestName = 255;

function isTakenByIntl(ask: () => unknown): boolean {
  try {
    ask();
    return true;
  } catch {
    return false;
  }
}

/** Requires a BCP 47 language tag that `Intl` takes. @example `@LanguageTag() locale: string;` */
export const LanguageTag = defineStringFormat(
  'LanguageTag',
  (text) => text.length <= longestName && isTakenByIntl(() => Intl.getCanonicalLocales(text)),
);

/**
 * Caches the valid zones, since asking `Intl` is slow. Names are in lower case, so a client's spellings cannot make the
 * cache outgrow the time zone database.
 */
const knownZones = new Set<string>();

function isTimeZone(timeZone: string): boolean {
  // The pattern excludes offsets such as `+01:00`, which some JavaScript engines accept as zones.
  if (timeZone.length > longestName || !/^[A-Za-z][\w/+-]*$/.test(timeZone)) return false;
  const key = timeZone.toLowerCase();
  if (!knownZones.has(key) && isTakenByIntl(() => new Intl.DateTimeFormat('en', { timeZone }))) knownZones.add(key);
  return knownZones.has(key);
}

/** Requires the name of an IANA time zone that `Intl` knows. @example `@TimeZone() zone: string;` */
export const TimeZone = defineStringFormat('TimeZone', isTimeZone);

const base64 = /^[A-Za-z0-9+/]*={0,2}$/;
const base64Url = /^[A-Za-z0-9_-]*={0,2}$/;

/** Searches for a wrong character, since matching megabytes can overflow the stack of the RegExp engine. */
function isBase64(text: string, urlSafe: boolean): boolean {
  const isComplete = text.length % 4 === 0 || (urlSafe && text.length % 4 > 1 && !text.endsWith('='));
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  return isComplete && !(urlSafe ? /[^\w-]/ : /[^A-Za-z0-9+/]/).test(text.slice(0, text.length - padding));
}

/** Requires Base64 of RFC 4648, padded and on one line. @example `upload(@Base64() content: string)` */
export const Base64 = defineBuiltIn<Base64Options>({
  name: 'Base64',
  publicParams: ['urlSafe'],
  accepts: ['string'],
  checkParams: ({ urlSafe }) => checkFlag('urlSafe', urlSafe),
  test:
    ({ urlSafe = false }) =>
    (value) =>
      typeof value === 'string' && isBase64(value, urlSafe),
  jsonSchema: ({ urlSafe }) => ({ pattern: (urlSafe ? base64Url : base64).source }),
  messageVariant: ({ urlSafe }) => (urlSafe ? 'urlSafe' : undefined),
});

const jwt = /^[\w-]+\.[\w-]+\.[\w-]*$/;

/** Any host name of three labels has the shape of a token, so the header must decode too. */
function isJwt(text: string): boolean {
  const parts = text.split('.', 4);
  const [header, payload] = parts;
  if (parts.length !== 3 || !header || !payload || text.includes('=') || !parts.every((part) => isBase64(part, true)))
    return false;
  return isPlainObject(parseJson(atob(header.replaceAll('-', '+').replaceAll('_', '/'))));
}

/** Requires the form of a JSON Web Token. It verifies no signature. @example `refresh(@Jwt() token: string)` */
export const Jwt = defineStringFormat('Jwt', isJwt, { pattern: jwt.source });
