// The built package loads each of these on the first call: see libs/build/lazy-packages.mjs.
import ean from 'validator/lib/isEAN.js';
import iban from 'validator/lib/isIBAN.js';
import isbn from 'validator/lib/isISBN.js';
import country from 'validator/lib/isISO31661Alpha2.js';
import currency from 'validator/lib/isISO4217.js';
import luhn from 'validator/lib/isLuhnNumber.js';
import mac from 'validator/lib/isMACAddress.js';
import semVer from 'validator/lib/isSemVer.js';

export const loadEan = (): unknown => ean;
export const loadIban = (): unknown => iban;
export const loadIsbn = (): unknown => isbn;
export const loadCountry = (): unknown => country;
export const loadCurrency = (): unknown => currency;
export const loadLuhn = (): unknown => luhn;
export const loadMac = (): unknown => mac;
export const loadSemVer = (): unknown => semVer;
