import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TS from 'typescript';
import { SetUpError } from './set-up.error.js';

/** The project's own copy comes first, as in the Nest CLI: a program must be read with the flags of its version. */
function loadTypeScript(): typeof TS {
  for (const name of ['typescript', '@typescript/typescript6']) {
    for (const require of [createRequire(resolve('package.json')), createRequire(import.meta.url)]) {
      const found = loadIfInstalled(require, name);
      if (found?.createProgram && isRecent(found.version ?? '')) return found as typeof TS;
    }
  }
  throw new SetUpError(
    "Cannot find package 'typescript' in a version from 5.4 to 6, which declared types are read with. " +
      'Install it, or @typescript/typescript6 beside TypeScript 7.',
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
