import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from '@jest/globals';
import { checkout, env, minutes, run, type Workspace } from './workspace.js';

/** What `tryOrders` prints while `Status` admits this value beside 'open'. */
export function answersFor(status: 'paid' | 'void'): string {
  const answers = { paid: 'status OneOf', void: 'status OneOf', [status]: 'Line' };
  return `answers: ${JSON.stringify({ ...answers, wrong: 'lines[0].quantity Min,address.city Type,note Type' })}`;
}

/** What `nest new` generates, without telemetry, with the packages installed. */
export function nestNew({ root }: Workspace, packages: string): TypedProject {
  const flags = ['--skip-git', '--skip-install', '--skip-skills', '--no-observe', '--no-interactive', '-p', 'npm'];
  run(root, join(checkout, 'node_modules/.bin/nest'), 'new', 'shop', ...flags);
  const project = new TypedProject(join(root, 'shop'));
  expect(project.read('package.json')).not.toContain('@nestjs/observe');
  project.run(`npm install --ignore-scripts --no-audit --no-fund --prefer-offline ${packages}`);
  return project;
}

/** A project of Nest's CLI, which may hold the template `declared-types`. Commands run as in its npm scripts. */
export class TypedProject {
  private readonly options;

  constructor(readonly folder: string) {
    const PATH = [join(folder, 'node_modules/.bin'), env.PATH].join(delimiter);
    // Under jest's NODE_ENV, Nest's schematics move no files.
    this.options = { cwd: folder, env: { ...env, PATH, NODE_ENV: undefined, NO_COLOR: '1' }, shell: true };
  }

  attempt(command: string): { status: number | null; output: string } {
    const { status, stdout, stderr } = spawnSync(command, { ...this.options, encoding: 'utf8', timeout: 5 * minutes });
    return { status, output: stdout + stderr };
  }

  run(command: string): string {
    const { status, output } = this.attempt(command);
    if (status !== 0) throw new Error(`${command} failed in ${this.folder}\n${output}`);
    return output;
  }

  read(path: string): string {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  write(path: string, text: string): void {
    writeFileSync(join(this.folder, path), text);
  }

  /** Changes an alias whose file compiles to nothing, and which no other file's output shows. */
  setStatus(member: string, sourceRoot = 'src'): void {
    this.write(join(sourceRoot, 'status.ts'), `export type Status = 'open' | ${member};\n`);
  }

  /** Runs a watcher while `steps` waits on what it prints. */
  async watch(command: string, steps: (printed: (text: string) => Promise<void>) => Promise<void>): Promise<void> {
    const watcher = spawn(command, { ...this.options, detached: true });
    let unread = '';
    let check = () => {};
    for (const stream of [watcher.stdout, watcher.stderr]) stream.on('data', (data) => ((unread += data), check()));
    const ended = once(watcher, 'exit');
    const printed = (text: string) =>
      new Promise<void>((resolve, reject) => {
        const fail = () => reject(new Error(`${command} did not print ${text}, but:\n${unread}`));
        const timer = setTimeout(fail, 2 * minutes).unref();
        void ended.then(fail);
        check = () => {
          if (!unread.includes(text)) return;
          unread = unread.slice(unread.indexOf(text) + text.length);
          check = () => {};
          clearTimeout(timer);
          resolve();
        };
        check();
      });
    try {
      await steps(printed);
    } finally {
      // The whole group: the shell, the watcher and the application.
      if (watcher.exitCode === null) process.kill(-watcher.pid!, 'SIGKILL');
      await ended;
    }
  }
}
