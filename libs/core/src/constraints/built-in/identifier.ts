import eanModule from 'validator/lib/isEAN.js';
import ibanModule from 'validator/lib/isIBAN.js';
import isbnModule from 'validator/lib/isISBN.js';
import currencyModule from 'validator/lib/isISO4217.js';
import luhnModule from 'validator/lib/isLuhnNumber.js';
import { defineStringFormat } from './support/string-format.js';

type TextTest = (text: string) => boolean;

/** Depending on the loader, the default import of these CommonJS files is the function or the whole module. */
function checkOf(imported: unknown): TextTest {
  return typeof imported === 'function' ? (imported as TextTest) : (imported as { default: TextTest }).default;
}

const isEan = checkOf(eanModule);
const isIban = checkOf(ibanModule);
const isIsbn = checkOf(isbnModule);
const isCurrency = checkOf(currencyModule);
const passesLuhn = checkOf(luhnModule);

// Each shape is tested first: the library would skip line breaks and fold letter case, and the value is stored as it came.

/** Requires 12 to 19 digits with a Luhn check digit; spaces and hyphens may group them. @example @CreditCardNumber() pan: string; */
export const CreditCardNumber = defineStringFormat(
  'CreditCardNumber',
  (text) => /^\d(?:[ -]?\d){11,18}$/.test(text) && passesLuhn(text),
);

/** Requires digits that end in their Luhn check digit; spaces and hyphens may group them. @example @LuhnCheck() imei: string; */
export const LuhnCheck = defineStringFormat(
  'LuhnCheck',
  (text) => /^\d[\d -]{0,254}\d$/.test(text) && passesLuhn(text),
);

/** Requires an ISBN-10 or ISBN-13; spaces and hyphens may group it. @example find(@Isbn() isbn: string) */
export const Isbn = defineStringFormat(
  'Isbn',
  (text) => /^(?:97[89][ -]?)?(?:\d[ -]?){9}[\dX]$/.test(text) && isIsbn(text),
);

/** Requires an EAN of 8, 13 or 14 digits. @example scan(@Ean() barcode: string) */
export const Ean = defineStringFormat('Ean', (text) => text.length <= 14 && isEan(text));

/** Requires an IBAN in capitals; spaces may group it. @example @Iban() account: string; */
export const Iban = defineStringFormat(
  'Iban',
  (text) => /^[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}$/.test(text) && isIban(text),
);

const currencyCode = /^[A-Z]{3}$/;

/** Requires an ISO 4217 currency code in capitals. @example @Currency() currency: string; */
export const Currency = defineStringFormat('Currency', (text) => currencyCode.test(text) && isCurrency(text), {
  pattern: currencyCode.source,
});
