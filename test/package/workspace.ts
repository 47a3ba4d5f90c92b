import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const minutes = 60_000;

// `npm run` describes this checkout in the environment; the new projects must not find its files that way.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package_|config_local_prefix)|NODE_PATH|JEST_)/.test(name)),
);

/** Returns what the command printed, or throws with all its output. */
export function run(folder: string, command: string, ...args: string[]): string {
  const options = { cwd: folder, env, encoding: 'utf8', timeout: 10 * minutes, maxBuffer: 2 ** 26 } as const;
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(' ')} failed in ${folder}\n${error ?? ''}${stdout ?? ''}${stderr ?? ''}`);
}

/** A temporary folder outside the checkout, for the tarball and the projects that install it. */
export class Workspace {
  readonly root = mkdtempSync(join(tmpdir(), 'method-validation-'));

  /** Builds and packs the checkout, and returns the tarball's path. */
  pack(): string {
    run(checkout, 'npm', 'pack', '--pack-destination', this.root);
    return join(
      this.root,
      readdirSync(this.root).find((name) => name.endsWith('.tgz'))!,
    );
  }

  /** Lays templates from `projects` over each other in a new folder, and runs `npm install` there. */
  install(templates: string[], ...args: string[]): string {
    const project = mkdtempSync(join(this.root, `${templates.at(-1)}-`));
    for (const name of templates) cpSync(join(checkout, 'test/package/projects', name), project, { recursive: true });
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);
    return project;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
