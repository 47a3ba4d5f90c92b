import { posix } from 'node:path';
import type { Analysis, ClassLocation } from '../analysis/analysis.js';
import { placeholder } from '../compiler/table-file.js';
import { formatErrors } from './build-errors.js';

export interface ModuleOptions {
  /** The one-line file, which imports are relative to. */
  readonly tableFile: string;
  readonly format: 'esm' | 'cjs';
  /** Whether the module runs among compiled files, or in a host that compiles what is imported. */
  readonly imports: 'output' | 'source';
  /** Files that are imported in place of sources: the output of referenced projects. */
  readonly builtFiles?: ReadonlyMap<string, string>;
}

/** In CommonJS a class may be the module itself, and from ESM not every name of a CommonJS module can be seen. */
const pick = `const at = (value, path) => path.reduce((owner, key) => owner?.[key], value);
const pick = (module, ...path) => at(module, path) ?? at(module.default ?? { default: module }, path);
const orStandIn = (load, name) => async () => (await load().catch(() => undefined)) ?? { [name]: class {} }[name];`;

/** The module that replaces the one-line file. With errors it throws them, so that no host can run without checks. */
export function printModule({ classes, types, prebuilt = [], errors }: Analysis, options: ModuleOptions): string {
  const entries = classes.map(
    ({ location, isOptional, ...entry }) =>
      `{ load: ${isOptional ? `orStandIn(${loaderOf(location, options)}, ${print(entry.name)})` : loaderOf(location, options)}, ...${print(entry)} }`,
  );
  const others = prebuilt.length > 0 ? `,\nprebuilt: ${print(prebuilt)}` : '';
  const table = `{\nformat: 1,\nclasses: [\n${entries.join(',\n')}\n],\ntypes: [\n${types.map(print).join(',\n')}\n]${others}\n}`;
  const exported = options.format === 'esm' ? 'export const declaredTypes' : 'exports.declaredTypes';
  return [
    `// Generated in place of ${placeholder}.`,
    errors.length > 0 ? `throw new Error(${print(formatErrors(errors))});` : pick,
    `${exported} = ${errors.length > 0 ? 'undefined' : table};\n`,
  ].join('\n');
}

function loaderOf({ file, package: name, path }: ClassLocation, options: ModuleOptions): string {
  const specifier = file === undefined ? name : specifierOf(file, options);
  // The comment keeps a bundler from making a chunk of each file.
  const load = options.format === 'esm' ? 'await import(/* webpackMode: "eager" */ ' : 'require(';
  const module = specifier === undefined ? 'globalThis' : `${load}${print(specifier)})`;
  return `async () => pick(${module}, ${path.map(print).join(', ')})`;
}

function specifierOf(file: string, { tableFile, format, imports, builtFiles }: ModuleOptions): string {
  const path = posix.relative(posix.dirname(tableFile), builtFiles?.get(file) ?? file).replace(/^(?!\.\.\/)/, './');
  const compiled = path.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
  if (imports === 'source') return /\.d\.[cm]?ts$/.test(path) ? compiled : path;
  // The extension is dropped for webpack, which resolves the name to the source file.
  return format === 'cjs' ? compiled.replace(/\.js$/, '') : compiled;
}

function print(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(print).join(',')}]`;
  const keyOf = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : `[${print(key)}]`);
  return `{${Object.entries(value)
    .map(([key, inner]) => `${keyOf(key)}:${print(inner)}`)
    .join(',')}}`;
}
