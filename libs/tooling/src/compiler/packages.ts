import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { ts } from './typescript.js';

/** What is read of a package.json. */
export interface Package {
  readonly folder: string;
  readonly name: string;
  readonly main?: string;
  readonly exports?: unknown;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
}

const byFolder = new Map<string, Package>();

/** The name of the package that declares a symbol; empty outside any package. */
export function packageOf(symbol: TS.Symbol): string {
  const file = symbol.declarations?.[0]?.getSourceFile().fileName;
  return file ? packageAt(dirname(file)).name : '';
}

/** The nearest package that has a name. */
export function packageAt(folder: string): Package {
  return getOrCreate(byFolder, folder, () => {
    const manifest = JSON.parse(ts.sys.readFile(join(folder, 'package.json')) || '{}') as Partial<Package>;
    if (manifest.name === undefined && dirname(folder) !== folder) return packageAt(dirname(folder));
    return { name: '', ...manifest, folder };
  });
}

/** Whether a specifier, written in a file, leads to this copy of a package. */
export function isDependencyOf(file: string, { folder }: Package, specifier: string): boolean {
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  const roots = createRequire(file).resolve.paths(specifier) ?? [];
  // If a package has no types of its own, `folder` is that of its `@types` package.
  const candidates = roots.flatMap((root) => [
    join(root, name),
    join(root, '@types', name.replace(/^@(.*)\//, '$1__')),
  ]);
  return candidates.some((path) => existsSync(path) && realpathSync(path) === realpathSync(folder));
}
