import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { negotiateLocale, requestedLocale } from './accept-language.js';

const locales = ['en', 'de', 'de-CH', 'pt-BR', 'zh', 'zh-TW'];

it.each([
  ['de', 'de'],
  ['DE-ch', 'de-CH'],
  ['de-AT', 'de'],
  ['de-CH-1996', 'de-CH'],
  ['zh_TW', 'zh-TW'],
  ['zh-Hant-TW', 'zh-TW'],
  ['pt', 'pt-BR'],
  ['pt-PT', 'pt-BR'],
  ['en;q=0.2, de;q=0.9', 'de'],
  ['de-AT, en', 'de'],
  ['tlh, zh;q=0.1', 'zh'],
  ['de;q=0, en;q=0.1', 'en'],
  ['de;q=0', undefined],
  ['de-AT, de;q=0', undefined],
  ['de-AT, DE ; q=0.000, zh;q=0.1', 'zh'],
  ['de-CH, de;q=0', 'de-CH'],
  ['de-CH-1996, de-CH;q=0', 'de'],
  ['pt, pt-BR;q=0', undefined],
  ['de-AT, *;q=0', 'de'],
  ['en;q=0, *', 'de'],
  ['*', undefined],
  ['*, de;q=0.5', undefined],
  ['tlh', undefined],
  ['__proto__, constructor', undefined],
  [';;,=', undefined],
])('reads %j as %s', (header, locale) => {
  expect(negotiateLocale(header, locales)).toBe(locale);
});

it.each([
  ['de-AT, en', 'de-AT'],
  ['tlh, pt;q=0.5', 'pt'],
  ['*, de;q=0.1', undefined],
  ['tlh, *;q=0.5, de;q=0.1', 'tlh'],
  ['de-!', 'de'],
])('gives a request with %j the locale %s, which leads to the messages of its fault', (header, locale) => {
  expect(requestedLocale(header, locales)).toBe(locale);
  expect(negotiateLocale(locale ?? '', locales)).toBe(negotiateLocale(header, locales));
});

it('gives only known locales, so that no header can grow a cache', () => {
  const header = fc.string({ unit: fc.constantFrom(...'deznh-_,;q=0.1* "\\'), maxLength: 30 });
  const property = fc.property(header, (text) => [...locales, undefined].includes(negotiateLocale(text, locales)));
  fc.assert(property, { seed: 4647, numRuns: 1000 });
});

it.each([
  ['de-AT, de;q=0', undefined],
  ['de-CH-1996, de-CH;q=0', 'de'],
  ['en;q=0, *', 'de'],
])('gives the request %j no locale that would fall back to an excluded one', (header, locale) => {
  expect(requestedLocale(header, locales)).toBe(locale);
});
