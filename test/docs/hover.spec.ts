import { expect, it } from '@jest/globals';
import { type PublicSymbol, publicSymbols } from './public-symbols.js';

const symbols = publicSymbols();
const namesOf = (isWrong: (symbol: PublicSymbol) => boolean) => symbols.filter(isWrong).map(({ name }) => name);

it('looks at the exports and options of every entry point', () => {
  const samples = [
    'NotBlank',
    'ValidJob',
    'Limits.maxDepth',
    'UuidOptions.version',
    'ValidOptions.discriminator.types',
  ];
  expect(symbols.map(({ name }) => name)).toEqual(expect.arrayContaining(samples));
});

it('has a sentence on every export, option and member', () => {
  expect(namesOf(({ text }) => !/^\S.* .*\.$/s.test(text))).toEqual([]);
});

it('gives the default of every option that may be left out', () => {
  expect(namesOf(({ isOptionalSetting, text }) => isOptionalSetting && !/\bdefault\b/i.test(text))).toEqual([]);
});

it('has an example on every export that is a value', () => {
  expect(namesOf(({ isValue, tags }) => isValue && !tags.some(({ name }) => name === 'example'))).toEqual([]);
});

// Outside inline backticks TypeScript reads " @Min" as a tag, and tears the text there.
it('shows every example whole', () => {
  const isWhole = ({ name, text }: PublicSymbol['tags'][number]) =>
    name === 'example' ? /^`[^`\n]+`$/.test(text) : ['deprecated', 'see'].includes(name);
  expect(namesOf(({ tags }) => !tags.every(isWhole))).toEqual([]);
});
