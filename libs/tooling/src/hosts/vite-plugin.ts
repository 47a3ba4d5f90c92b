import { isTableSource, packageName } from '../compiler/table-file.js';
import type { DeclaredTypesOptions } from './options.js';
import { projectFor, tableOf } from './project-table.js';

/** A Vite plugin, described without Vite's own types so that it needs none installed. */
export interface VitePlugin {
  readonly name: string;
  readonly enforce: 'pre';
  transform(
    this: { addWatchFile(file: string): void; error(message: string): never },
    source: string,
    id: string,
  ): { code: string; map: { mappings: '' } } | undefined;
}

interface VitestContext {
  experimental_defineCacheKeyGenerator?(keyOf: (module: { sourceCode: string }) => false | undefined): void;
}

/**
 * Makes the table of declared types under Vitest and Vite, which do not read nest-cli.json.
 * @example `export default defineConfig({ plugins: [declaredTypesPlugin()] });`
 */
export function declaredTypesPlugin(options: DeclaredTypesOptions = {}): VitePlugin {
  const plugin: VitePlugin & { configureVitest(context: VitestContext): void } = {
    name: packageName,
    enforce: 'pre',
    // Keeps the one-line file out of Vitest's disk cache. That is keyed by a file's text, which here never changes.
    configureVitest(context) {
      context.experimental_defineCacheKeyGenerator?.(({ sourceCode }) =>
        isTableSource(sourceCode) ? false : undefined,
      );
    },
    transform(source, id) {
      if (!isTableSource(source)) return undefined;
      const file = id.replace(/\?.*/, '');
      const { code, errors, sources } = tableOf(projectFor(file, 'test', options), file, 'esm');
      for (const other of sources) if (other !== file) this.addWatchFile(other);
      // Under Vitest the module throws the errors instead: a failed transform would leave the sources unwatched.
      if (errors && !process.env.VITEST) this.error(errors);
      return { code, map: { mappings: '' } };
    },
  };
  return plugin;
}
