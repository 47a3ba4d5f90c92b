import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { ts } from './typescript.js';

/** By folder; empty outside any package. */
const names = new Map<string, string>();

/** The name of the package that declares a symbol. */
export function packageOf(symbol: TS.Symbol): string {
  const file = symbol.declarations?.[0]?.getSourceFile().fileName;
  return file ? packageAt(dirname(file)) : '';
}

function packageAt(folder: string): string {
  return getOrCreate(names, folder, () => {
    const manifest = ts.sys.readFile(join(folder, 'package.json'));
    const { name } = JSON.parse(manifest || '{}') as { name?: string };
    return name ?? (dirname(folder) === folder ? '' : packageAt(dirname(folder)));
  });
}
