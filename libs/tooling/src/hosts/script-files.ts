import { existsSync, readFileSync } from 'node:fs';
import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isTableSource } from '../compiler/table-file.js';

/** The sources that Node has loaded so far. A script often lies outside the folders that a build includes. */
export const scriptFiles = new Set<string>();

/** Records a file that Node loads, and says whether it is the one-line file. */
export function noteLoadedFile(file: string): 'table' | 'other' {
  if (!/\.[cm]?tsx?$/.test(file) || /[\\/]node_modules[\\/]/.test(file) || !existsSync(file)) return 'other';
  scriptFiles.add(file);
  return isTableSource(readFileSync(file, 'utf8')) ? 'table' : 'other';
}

/** Records an ES module that Node loads, and gives its path if it is the one-line file. */
export function tableFileAt(url: string, { format }: LoadFnOutput): string | undefined {
  if (!url.startsWith('file:') || !format?.startsWith('module')) return undefined;
  const file = fileURLToPath(url);
  return noteLoadedFile(file) === 'table' ? file : undefined;
}
