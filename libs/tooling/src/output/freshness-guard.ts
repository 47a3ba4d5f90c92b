import { createHash } from 'node:crypto';
import type { ModuleOptions } from './print-module.js';

export const digestOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('base64url');

/** A source file as the table saw it. Paths are absolute, or relative to the table's module. */
export interface SeenSource {
  readonly source: string;
  readonly digest: string;
  /**
   * If given, a change counts only once this compiled file is newer than the table. Until then, the table still matches
   * the build.
   */
  readonly output?: string;
}

/**
 * Code that throws if a source has changed since the table was made. It is for hosts that cannot make the table again.
 * It does nothing if the sources are not deployed, or in a bundle of the other module format, where the table cannot
 * find its own path.
 */
export function printFreshnessGuard(
  seen: readonly SeenSource[],
  format: ModuleOptions['format'],
  remedy: string,
): string {
  const modules = Object.entries({
    crypto: 'createHash',
    fs: 'readFileSync, statSync',
    path: 'resolve',
    url: 'fileURLToPath',
  });
  const imports = modules.map(([name, names]) =>
    format === 'esm' ? `import { ${names} } from 'node:${name}';` : `const { ${names} } = require('node:${name}');`,
  );
  return `${imports.join('\n')}
const self = ${format === 'esm' ? 'import.meta.url && fileURLToPath(import.meta.url)' : "typeof __filename === 'string' && __filename"};
const timeOf = (path) => statSync(resolve(self, '..', path), { throwIfNoEntry: false })?.mtimeMs;
for (const { source, digest, output } of self ? ${JSON.stringify(seen)} : []) {
  if ((output && !(timeOf(output) > timeOf(self))) || timeOf(source) === undefined) continue;
  if (createHash('sha256').update(readFileSync(resolve(self, '..', source))).digest('base64url') === digest) continue;
  throw new Error(\`The declared types are older than \${resolve(self, '..', source)}. \` + ${JSON.stringify(remedy)});
}
`;
}
