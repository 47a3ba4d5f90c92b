import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TS from 'typescript';
import { SetUpError } from './set-up.error.js';

/**
 * The project's own copy comes first, as in the Nest CLI: a program must be read with the flags of its version.
 * TypeScript is not a peer dependency, since npm installs even an optional peer under `--omit=dev`.
 */
function loadTypeScript(): typeof TS {
  for (const name of ['typescript', '@typescript/typescript6']) {
    for (const require of [createRequire(resolve('package.json')), createRequire(import.meta.url)]) {
      const found = loadIfInstalled(require, name);
      if (found?.createProgram && isRecent(found.version ?? '')) return found as typeof TS;
    }
  }
  throw new SetUpError(
    "Cannot find package 'typescript' in a version from 5.4 to 6, which declared types are read with. " +
      'Install it. With TypeScript 7, this keeps tsc at 7: ' +
      'npm install -D @typescript/native@npm:typescript@7 typescript@npm:@typescript/typescript6',
  );
}

function loadIfInstalled(require: NodeJS.Require, name: string): Partial<typeof TS> | undefined {
  try {
    return require(name) as Partial<typeof TS>;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    // TypeScript 7 is an ES module without this API.
    if (['MODULE_NOT_FOUND', 'ERR_REQUIRE_ESM', 'ERR_PACKAGE_PATH_NOT_EXPORTED'].includes(code)) return undefined;
    throw error;
  }
}

const isRecent = (version: string): boolean => version.localeCompare('5.4', 'en', { numeric: true }) >= 0;

export const ts = loadTypeScript();
