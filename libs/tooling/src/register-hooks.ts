import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';

/** Node's hook for ES modules, which `register.ts` installs. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  // Without a source, Node leaves the file to the loader of CommonJS.
  if (!/^file:.*\.[cm]?tsx?(\?|$)/.test(url) || !loaded.source) return loaded;
  // Loaded late, so that a script in CommonJS does not load TypeScript in this thread too.
  const { scriptTableFor } = await import('./hosts/script-table.js');
  const table = scriptTableFor(fileURLToPath(url), loaded.format?.startsWith('module') ? 'esm' : 'cjs');
  return table === undefined ? loaded : { ...loaded, source: table };
};
