import { parse } from 'node:path';
import { refuse } from './source-file.js';

const localeTag = /^([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?$/;

/** The locale in the name of a bundle: `messages_zh_CN`, `messages.zh-cn` and `zh-CN` give `zh-CN`, and `messages` gives `''`. */
export function localeOf(path: string): string {
  const [first = '', ...rest] = parse(path).name.toLowerCase().split(/[-_.]/);
  const parts = isLanguage(first) ? [first, ...rest] : rest;
  if (parts.length === 0 && /^[a-z\d]+$/.test(first)) return '';
  const [, language, script, region] = localeTag.exec(parts.join('-')) ?? [];
  if (language === undefined) {
    refuse(
      path,
      'its name is not one word and a locale',
      'Name it as messages_de or messages_zh_CN, or move it elsewhere',
    );
  }
  return [language, script?.replace(/^./, (letter) => letter.toUpperCase()), region?.toUpperCase()]
    .filter(Boolean)
    .join('-');
}

/** Three letters may also be a word: `fil` is a language, and `app` is not. */
function isLanguage(word: string): boolean {
  return word.length === 2 || (/^[a-z]{3}$/.test(word) && Intl.Collator.supportedLocalesOf(word)[0] === word);
}

const latin1Languages = new Set(
  'af br ca da de en es eu fi fo fr ga gd gl id is it lb ms nb nl nn no pt sq sv sw'.split(' '),
);

/** Whether a bundle that is not Unicode may be read as Latin-1. For other languages, the code page would be a guess. */
export function mayBeLatin1(locale: string): boolean {
  return locale === '' || latin1Languages.has(locale.split('-')[0] as string);
}
