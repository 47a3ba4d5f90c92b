import { defineBuiltIn } from '../define-constraint.js';
import { checkChoice } from './support/attributes.js';
import { defineStringFormat } from './support/string-format.js';
import {
  loadCountry,
  loadCurrency,
  loadEan,
  loadIban,
  loadIsbn,
  loadLuhn,
  loadMac,
  loadSemVer,
} from './support/validator.lazy.js';

// Only this file uses `validator`, so that a bundle without these constraints goes without that package.

export interface IsbnOptions {
  /** Requires an ISBN of that length. Either by default. @example `Isbn({ version: 13 })` */
  readonly version?: 10 | 13;
}

type TextTest = (text: string, version?: number) => boolean;

/** Depending on the loader, the default import of these CommonJS files is the function or the whole module. */
function checkOf(load: () => unknown): TextTest {
  return (text, version) => {
    const loaded = load() as TextTest | { default: TextTest };
    return (typeof loaded === 'function' ? loaded : loaded.default)(text, version);
  };
}

const isEan = checkOf(loadEan);
const isIban = checkOf(loadIban);
const isIsbn = checkOf(loadIsbn);
const isCurrency = checkOf(loadCurrency);
const isCountry = checkOf(loadCountry);
const isMac = checkOf(loadMac);
const isSemVer = checkOf(loadSemVer);
const passesLuhn = checkOf(loadLuhn);

// Each constraint tests the text's form first. `validator` would ignore line breaks and letter case, but the
// application stores the value as it came.

/**
 * Requires 12 to 19 digits with a Luhn check digit; spaces and hyphens may group them. Any issuer passes.
 * @example `@CreditCardNumber() pan: string;`
 */
export const CreditCardNumber = defineStringFormat(
  'CreditCardNumber',
  (text) => /^\d(?:[ -]?\d){11,18}$/.test(text) && passesLuhn(text),
);

/**
 * Requires digits that end in their Luhn check digit; spaces and hyphens may group them. It takes 2 to 256 characters
 * in all.
 * @example `@LuhnCheck() imei: string;`
 */
export const LuhnCheck = defineStringFormat(
  'LuhnCheck',
  (text) => /^\d[\d -]{0,254}\d$/.test(text) && passesLuhn(text),
);

/** Requires an ISBN-10 or ISBN-13; spaces and hyphens may group it. @example `find(@Isbn() isbn: string)` */
export const Isbn = defineBuiltIn<IsbnOptions>({
  name: 'Isbn',
  publicParams: ['version'],
  accepts: ['string'],
  checkParams: ({ version }) => checkChoice('version', version, [10, 13]),
  test:
    ({ version }) =>
    (value) =>
      typeof value === 'string' && /^(?:97[89][ -]?)?(?:\d[ -]?){9}[\dX]$/.test(value) && isIsbn(value, version),
  messageVariant: ({ version }) => (version ? 'version' : undefined),
});

/** Requires an EAN of 8, 13 or 14 digits. @example `scan(@Ean() barcode: string)` */
export const Ean = defineStringFormat('Ean', (text) => text.length <= 14 && isEan(text));

/**
 * Requires an IBAN in capitals, with its country's length and a correct checksum; spaces may group it.
 * @example `@Iban() account: string;`
 */
export const Iban = defineStringFormat(
  'Iban',
  (text) => /^[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}$/.test(text) && isIban(text),
);

const currencyCode = /^[A-Z]{3}$/;

/** Requires an ISO 4217 currency code in capitals. @example `@Currency() currency: string;` */
export const Currency = defineStringFormat('Currency', (text) => currencyCode.test(text) && isCurrency(text), {
  pattern: currencyCode.source,
});

const countryCode = /^[A-Z]{2}$/;

/** Requires an ISO 3166-1 code of two capitals. @example `@CountryCode() country: string;` */
export const CountryCode = defineStringFormat('CountryCode', (text) => countryCode.test(text) && isCountry(text), {
  pattern: countryCode.source,
});

/** Requires a version of Semantic Versioning 2.0.0. @example `install(@SemVer() version: string)` */
export const SemVer = defineStringFormat('SemVer', (text) => text.length <= 256 && isSemVer(text));

/** Requires a MAC address of 48 or 64 bits, grouped by colons, hyphens or dots. @example `wake(@MacAddress() mac: string)` */
export const MacAddress = defineStringFormat('MacAddress', (text) => /^[\da-f:.-]{14,23}$/i.test(text) && isMac(text));
