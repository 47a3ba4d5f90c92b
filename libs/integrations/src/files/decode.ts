export interface Decoded {
  readonly text: string;
  /** False if some bytes could not be decoded. The text then has U+FFFD or NUL in their place. */
  readonly isSound: boolean;
}

/** Reads UTF-8 and UTF-16, with or without a byte-order mark, and Latin-1 where that is allowed and plausible. */
export function decode(bytes: Buffer, allowLatin1: boolean): Decoded {
  const encoding = unicodeEncodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return { text, isSound: !text.includes('\0') };
  } catch {
    const latin1 = bytes.toString('latin1');
    return allowLatin1 && encoding === 'utf-8' && !unlikeLatin1.test(latin1)
      ? { text: withWindowsCharacters(latin1), isSound: true }
      : { text: new TextDecoder(encoding).decode(bytes), isSound: false };
  }
}

/**
 * Without a byte-order mark, a zero in the first two bytes means UTF-16. Such a file is expected to start with ASCII,
 * and UTF-8 text has no zero bytes.
 */
function unicodeEncodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0) return 'utf-16be';
  return bytes[1] === 0 ? 'utf-16le' : 'utf-8';
}

/**
 * Any bytes can be read as Latin-1, so we look for signs of another encoding: a byte that has no character, a run of
 * non-ASCII as in other scripts' code pages, or the UTF-8 of an accented letter, a dash, a quote or a byte-order mark.
 */
const unlikeLatin1 = /[\0\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{5}|[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|\xef\xbb\xbf/;

/** What Windows editors put at 0x80 to 0x9f. `TextDecoder` gets these wrong in some Node releases. */
const windowsCharacters = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';

function withWindowsCharacters(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (character) => windowsCharacters.charAt(character.charCodeAt(0) - 0x80));
}
