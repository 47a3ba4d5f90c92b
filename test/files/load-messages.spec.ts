import { pathToFileURL } from 'node:url';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { NotBlank, NotNull } from 'nestjs-method-validation/core';
import { loadMessages } from 'nestjs-method-validation/files';
import { checkerOf } from '../support/constraint-skeleton.js';
import { folderWith, refusalOf, savedForms } from './scratch.js';

const load = (files: Record<string, string | Buffer>) => loadMessages(folderWith(files));
const bundle = '# Meldungen\nuser.name = Größe \\\n    fehlt  \nNotNull: f\\u00fcllen\\ \n\n! end\n';
const german = { de: { 'user.name': 'Größe fehlt', NotNull: 'füllen ' } };

it('gives the messages option, with a base bundle beneath the locales', () => {
  const messages = loadMessages(
    pathToFileURL(
      folderWith({
        'messages.properties': 'user.name=name needed\nNotNull=needed',
        'messages_de.json': '{ "user": { "name": "Name fehlt" } }',
        'errors_de.yaml': 'NotNull: fehlt',
        'README.md': 'not a bundle',
        '._messages.properties': Buffer.from([0, 5, 22, 7]),
      }),
    ),
  );
  const wording = (locale: string) =>
    [NotBlank({ message: '{user.name}' }), NotNull()].map(
      (use) => checkerOf(use, { messages, locale })(null)[0].message,
    );
  expect(wording('de-AT')).toEqual(['Name fehlt', 'fehlt']);
  expect(wording('en')).toEqual(['name needed', 'needed']);
});

it.each([
  ['ValidationMessages.properties', ''],
  ['messages_zh_CN.properties', 'zh-CN'],
  ['messages_zh-cn.PROPERTIES', 'zh-CN'],
  ['messages.zh-Hant-TW.properties', 'zh-Hant-TW'],
  ['messages-es_419.properties', 'es-419'],
  ['pt_BR.properties', 'pt-BR'],
  ['fil.properties', 'fil'],
  ['fil-PH.properties', 'fil-PH'],
  ['app.properties', ''],
  ['app_de.properties', 'de'],
])('takes %s for the locale %p', (name, locale) => {
  expect(load({ [name]: 'a=b' })).toEqual({ [locale]: { a: 'b' } });
});

describe.each(savedForms)('saved as %s', (_, save) => {
  it('reads .properties', () => expect(load({ 'messages_de.properties': save(bundle) })).toEqual(german));
  it('reads JSON', () =>
    expect(load({ 'messages_de.json': save(JSON.stringify(german.de, null, '\t')) })).toEqual(german));
});

it('reads Latin-1, and the characters that Windows adds to it', () => {
  expect(load({ 'messages_de.properties': Buffer.from(`${bundle}price=\x84 5 \x80 \x93\x9f`, 'latin1') })).toEqual({
    de: { ...german.de, price: '„ 5 € “Ÿ' },
  });
});

it('keeps keys such as __proto__ as plain entries', () => {
  const messages = load({ 'messages.properties': '__proto__=a', 'de.json': '{"__proto__":"b"}' });
  expect(Object.values(messages).map(Object.entries)).toEqual([[['__proto__', 'b']], [['__proto__', 'a']]]);
});

const latin1 = (text: string) => Buffer.from(text, 'latin1');

it.each<[Record<string, string | Buffer>, string]>([
  [{}, ': it holds no message bundle'],
  [{ 'messages_german.properties': '' }, 'messages_german.properties: its name is not one word and a locale'],
  [{ 'messages copy.properties': '' }, 'messages copy.properties: its name is not one word and a locale'],
  [{ 'messages.properties': 'a=b\nc=C:\\users' }, 'messages.properties:2:5: \\u needs four hex digits'],
  [
    { 'messages.properties': 'a=b\na=b\na=c' },
    'messages.properties:3:1: "a" has another message at messages.properties:1:1',
  ],
  [
    { 'm_zh-CN.json': '{"a":"b"}', 'm_zh_CN.properties': 'a=c' },
    'm_zh_CN.properties:1:1: "a" has another message at m_zh-CN.json:1:2',
  ],
  [
    { 'messages_zh.properties': latin1('a=b\nc=\xb2\xbb') },
    'messages_zh.properties:2:3: the text is not valid UTF-8 or UTF-16. Save the file as UTF-8.',
  ],
  [{ 'messages.properties': latin1('a=\xee\xf8\xe8\xe1\xea\xe0') }, 'messages.properties:1:3: the text is not valid'],
  [{ 'messages_de.properties': latin1('a=\xc3\xa4\nb=\xe4') }, 'messages_de.properties:2:3: the text is not valid'],
  [{ 'messages.properties': 'a=b\n\0\0' }, 'messages.properties:2:1: the text is not valid'],
  [{ 'de.json': latin1('{"a":"\xe4"}') }, 'de.json:1:7: the text is not valid'],
  [{ 'de.json': '{\n"a": 5}' }, 'de.json:2:1: expected text, but found 5'],
  [{ 'de.json': '{"a": "b",\n"a": "c"}' }, 'de.json:2:1: Map keys must be unique'],
  [{ 'de.json': '{"a": b}' }, 'de.json:1:7: Unresolved plain scalar "b". Correct the JSON.'],
  [{ 'de.json': '{\n// note\n"a": "b"}' }, 'de.json:2:1: JSON has no comments'],
  [{ 'de.json': '{"a": "b", // note\n"c": "d"}' }, 'de.json:1:12: '],
  [{ 'de.json': '[]' }, 'de.json:1:1: expected an object, but found a list'],
  [{ 'de.json': '' }, 'de.json:1:1: expected an object, but found nothing'],
])('refuses with the place: %#', (files, message) => {
  expect(refusalOf(() => load(files))).toContain(message);
});

it('names a directory that is not there', () => {
  expect(refusalOf(() => loadMessages('no/such/folder'))).toContain('no/such/folder: it cannot be read (ENOENT)');
});

describe('for any input', () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'\\u0a=:#! \t\r\n"{}-'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });
  const bundles = fc.dictionary(text, text, { maxKeys: 4, noNullPrototype: true });
  const escape = (part: string) =>
    part.replace(/\W/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

  it('reads back what was written', () => {
    const property = fc.property(bundles, (written) => {
      const lines = Object.entries(written).map(([key, template]) => `${escape(key)}=${escape(template)}`);
      expect(load({ 'de.properties': lines.join('\n'), 'fr.json': JSON.stringify(written, null, 1) })).toEqual({
        de: written,
        fr: written,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('gives templates or names the file', () => {
    const content = fc.oneof(
      text,
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    const property = fc.property(fc.constantFrom('de.properties', 'de.json', 'de.yaml'), content, (name, bytes) => {
      const refusal = refusalOf(() =>
        expect(Object.values(load({ [name]: bytes }).de).filter((template) => typeof template !== 'string')).toEqual(
          [],
        ),
      );
      expect((refusal ?? name).slice(0, name.length)).toBe(name);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
