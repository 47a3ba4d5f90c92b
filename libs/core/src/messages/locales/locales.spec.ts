import { describe, expect, it } from '@jest/globals';
import { checkerOf } from '../../../../../test/support/constraint-skeleton.js';
import * as builtIns from '../../constraints/built-in/index.js';
import { Fallbacks } from '../bundles.js';
import { en } from './en.js';
import { builtInMessages } from './index.js';

const placeholdersByKey = (table: Record<string, string>) =>
  Object.fromEntries(Object.entries(table).map(([key, template]) => [key, template.match(/\{[^}]*\}/g)?.sort() ?? []]));

it('has ten locales or more', () => {
  const released = ['en', 'de', 'es', 'fr', 'it', 'ja', 'ko', 'pt', 'ru', 'zh'];
  expect(Object.keys(builtInMessages).slice(0, 10)).toEqual(released);
});

it('takes what a partial locale lacks from English, variants included', () => {
  const partial = new Map([['Size', 'koko {min}–{max}']]);
  const fallbacks = new Fallbacks([partial, new Map(Object.entries(en))], []);
  const found = [['Size'], ['Size.min', 'Size'], ['Min']].map((keys) => fallbacks.find(keys, 'all'));
  expect(found).toEqual(['koko {min}–{max}', en['Size.min'], en.Min]);
});

it('has a message for every built-in', () => {
  expect(Object.entries(builtIns).filter(([name, factory]) => factory.name !== name || !(name in en))).toEqual([]);
});

describe.each(Object.entries(builtInMessages).filter(([locale]) => locale !== 'en'))('%s', (locale, table) => {
  it('has only English keys, with the same placeholders', () => {
    expect(placeholdersByKey(en)).toMatchObject(placeholdersByKey(table));
  });

  it('leaves nothing empty or in English', () => {
    expect(Object.keys(table).filter((key) => table[key] === '' || table[key] === en[key])).toEqual([]);
  });

  it('words violations', () => {
    expect(checkerOf(builtIns.Min(7), { locale })(0)[0].message).toBe((table.Min ?? en.Min).replace('{value}', '7'));
  });
});
