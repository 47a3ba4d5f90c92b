import type { LoadHook } from 'node:module';
import { tableFileAt } from './hosts/script-files.js';

/** The hook for ES modules that `register.ts` installs on older versions of Node, which run it in a thread. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  const file = tableFileAt(url, loaded);
  if (!file) return loaded;
  // Loaded late, so that this thread loads TypeScript only if it makes the table.
  const { scriptTableFor } = await import('./hosts/script-table.js');
  return { ...loaded, source: scriptTableFor(file, 'esm') };
};
