import { readdirSync, readFileSync } from 'node:fs';

export const guidePages = readdirSync('docs/guide')
  .sort()
  .map((name) => ({ name, text: readFileSync(`docs/guide/${name}`, 'utf8') }));

/** What a reader does at a code block. */
export type Step =
  /** `ts file` and `proto file` give a whole file, and `diff` edits one. `diff undo` lasts until the next output. */
  | { kind: 'edit'; path: string; apply(text: string): string; isWholeFile: boolean; isUndone: boolean }
  /** A line of an `sh` block. */
  | { kind: 'set-up'; command: string }
  /** A `$` line of a `console` block, with the lines below it. */
  | { kind: 'command'; command: string; output: string }
  /** `text log` is what the application has logged, and `text start-up` is the error that stops it. */
  | { kind: 'log' | 'start-up'; output: string };

/** Any other kind of block is an error, so that a page cannot show what no test follows. */
export function stepsOf(page: string): Step[] {
  return [...page.matchAll(/^```(.*)\n([^]*?)^```$/gm)].flatMap(([, kind, text]): Step[] => {
    const [, path, body] = /^\/\/ (\S+)\n([^]*)/.exec(text) ?? [];
    switch (kind) {
      case 'ts file':
      case 'proto file':
        return [{ kind: 'edit', path, apply: () => body, isWholeFile: true, isUndone: false }];
      case 'diff':
      case 'diff undo':
        return [
          { kind: 'edit', path, apply: (old) => patch(old, body), isWholeFile: false, isUndone: kind === 'diff undo' },
        ];
      case 'sh':
        return linesOf(text).map((command) => ({ kind: 'set-up', command }));
      case 'console':
        return text.split(/^\$ /m).slice(1).map(commandStep);
      case 'text log':
      case 'text start-up':
        return [{ kind: kind === 'text log' ? 'log' : 'start-up', output: text.trim() }];
      default:
        throw new Error(`No test follows a block of the kind "${kind}":\n${text}`);
    }
  });
}

const linesOf = (text: string) => text.trimEnd().split('\n');

/** A command ends at the first line break outside quotes. */
function commandStep(text: string): Step {
  const [command] = /^(?:'[^']*'|[^'\n])*/.exec(text)!;
  return { kind: 'command', command, output: text.slice(command.length).trim() };
}

/** Empty lines divide a diff into hunks. A hunk that only adds lines goes to the top of the file. */
function patch(file: string, diff: string): string {
  return diff.split('\n\n').reduce((text, hunk) => {
    const without = (sign: string) =>
      linesOf(hunk)
        .filter((line) => !line.startsWith(sign))
        .map((line) => `${line.slice(1)}\n`)
        .join('');
    const [before, after] = [without('+'), without('-')];
    if (before && text.split(before).length !== 2) throw new Error(`This is not in the file exactly once:\n${before}`);
    return text.replace(before, () => after);
  }, file);
}

/** Sends the request of a `curl` command, and gives the response's text. */
export async function curl(command: string): Promise<string> {
  const words = command.match(/'[^']*'|\S+/g)!.map((word) => word.replace(/^'|'$/g, ''));
  const option = (name: string) => (words.includes(name) ? words.splice(words.indexOf(name), 2)[1] : undefined);
  const [method, header, body] = ['-X', '-H', '--json'].map(option);
  if (words.length !== 2 || !words[1].startsWith('127.0.0.1:')) throw new Error(`No test can send: ${command}`);
  const headers = new Headers({ connection: 'close' });
  if (body) headers.set('content-type', 'application/json');
  if (header) headers.set(...(header.split(': ') as [string, string]));
  const response = await fetch(`http://${words[1]}`, { method: method ?? (body ? 'POST' : 'GET'), headers, body });
  return (await response.text()).trimEnd();
}

/** Takes out the line breaks that a page adds to a long response. */
export const asSent = (response: string) => response.replace(/\n */g, '');
