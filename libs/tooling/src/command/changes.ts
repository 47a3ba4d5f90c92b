import { accessSync, constants, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { SetUpError } from '../compiler/set-up.error.js';

/** Edits that stay in memory until all of them are known to be possible. */
export class Changes {
  /** One line for each edit. */
  readonly summary: string[] = [];
  private readonly texts = new Map<string, string>();

  /** The file's text as the edits so far leave it. */
  read(path: string): string | undefined {
    return this.texts.get(path) ?? (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
  }

  write(path: string, text: string, summary: string): void {
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch {
      throw new SetUpError(`${path} cannot be written. Check its folder and its permissions.`);
    }
    this.texts.set(path, text);
    this.summary.push(summary);
  }

  save(): void {
    for (const [path, text] of this.texts) writeFileSync(path, text);
  }
}
