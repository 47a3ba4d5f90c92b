import { join } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { foldersAbove } from './project.js';
import { ts } from './typescript.js';

const names = new Map<string, string | undefined>();

/** The name of the package that declares a symbol. */
export function packageOf(symbol: TS.Symbol): string | undefined {
  const file = symbol.declarations?.[0]?.getSourceFile().fileName;
  for (const folder of file ? foldersAbove(file) : []) {
    const name = getOrCreate(names, folder, () => nameIn(join(folder, 'package.json')));
    if (name) return name;
  }
  return undefined;
}

function nameIn(manifest: string): string | undefined {
  return (ts.readConfigFile(manifest, ts.sys.readFile).config as { name?: string } | undefined)?.name;
}
