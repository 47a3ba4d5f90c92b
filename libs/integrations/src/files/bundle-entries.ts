import { type Pair, parseLines } from 'dot-properties';
import { type DocumentNode, readDocument } from './document.js';
import { refuse, type SourceFile } from './source-file.js';

export interface BundleEntry {
  readonly key: string;
  readonly template: string;
  place(): string;
}

export function propertiesEntries(file: SourceFile): BundleEntry[] {
  const pairs = parseLines(file.text, true).filter((line) => line.type === 'PAIR') as Required<Pair>[];
  return pairs.map(({ key, value, range: [start, , , end] }) => {
    const written = file.text.slice(start, end);
    let trailingBlanks = 0;
    for (const { 0: token, index } of written.matchAll(/\\u[\da-fA-F]{4}|\\.|[ \t]+/gs)) {
      if (token === '\\u')
        refuse(file.placeOf(start + index), '\\u needs four hex digits', 'Complete it, or double the backslash');
      if (!token.startsWith('\\') && index + token.length === written.length) trailingBlanks = token.length;
    }
    // Blanks that nobody can see at the end of a line are not part of the message, unless they are escaped.
    const template = value.slice(0, Math.max(0, value.length - trailingBlanks));
    return { key, template, place: () => file.placeOf(start) };
  });
}

/** Nested objects give dotted keys. */
export function documentEntries(file: SourceFile): BundleEntry[] {
  const flatten = (parent: DocumentNode, prefix: string): BundleEntry[] =>
    [...parent.members()].flatMap(([name, entry]) =>
      entry.isObject
        ? flatten(entry, `${prefix}${name}.`)
        : [{ key: prefix + name, template: entry.text(), place: () => entry.place }],
    );
  return flatten(readDocument(file), '');
}
