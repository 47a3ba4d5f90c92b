import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { decode } from './decode.js';

export function toPath(location: string | URL): string {
  return typeof location === 'string' ? location : fileURLToPath(location);
}

export function refuse(location: string, problem: string, remedy: string): never {
  throw new ConstraintDeclarationError({ code: 'invalid-file', location, problem, remedy });
}

/** Runs a read of the file system, and reports a failure like any other mistake in a file. */
export function readOrRefuse<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return refuse(path, `it cannot be read (${code})`, 'Check the path, and that the build copies it as an asset');
  }
}

/** The text of a file, with `\n` for every kind of line end. */
export class SourceFile {
  readonly text: string;

  constructor(
    readonly path: string,
    { allowLatin1 = false } = {},
  ) {
    const { text, isSound } = decode(
      readOrRefuse(path, () => readFileSync(path)),
      allowLatin1,
    );
    // Joined files have a byte-order mark at each seam, and DOS tools end a file with Ctrl-Z.
    this.text = (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r+\n|\r/g, '\n').replace(/^\ufeff+/gm, '');
    if (!isSound) {
      const damage = Math.max(0, this.text.search(/[\ufffd\0]/));
      refuse(this.placeOf(damage), 'the text is not valid UTF-8 or UTF-16', 'Save the file as UTF-8');
    }
  }

  /** `path:line:column`, which editors and terminals can open. */
  placeOf(offset: number): string {
    const lines = this.text.slice(0, offset).split('\n');
    return `${this.path}:${lines.length}:${(lines.at(-1) as string).length + 1}`;
  }
}
