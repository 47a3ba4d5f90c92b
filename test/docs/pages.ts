import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import * as common from '@nestjs/common';
import * as library from 'nestjs-method-validation';

const inDocs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map(
  (name) => `docs/${name.replaceAll(sep, '/')}`,
);

export const pages = ['README.md', 'CONTRIBUTING.md', ...inDocs.sort()]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

/** The page with all but its `ts` blocks blanked out, so that an error's line number is the page's. */
export function codeOf(text: string): string {
  let isCode = false;
  const lines = text.split('\n').map((line) => {
    if (!line.trimStart().startsWith('```')) return isCode ? line : '';
    isCode = line.trim() === '```ts';
    return '';
  });
  const code = lines.join('\n');
  return `${impliedImports(code)}${code}\nexport {};`;
}

/** Samples leave out their imports from the library and from `@nestjs/common`. */
function impliedImports(code: string): string {
  const declarations = code.match(/import [^;]*;|\b(?:class|const|function|interface) \w+/g) ?? [];
  const declared = new Set(declarations.join(' ').match(/\w+/g));
  const used = [...new Set(code.match(/\w+/g))].filter((name) => !declared.has(name));
  const ours = used.filter((name) => Object.hasOwn(library, name));
  const nests = used.filter((name) => Object.hasOwn(common, name) && !ours.includes(name));
  return `import { ${ours} } from 'nestjs-method-validation'; import { ${nests} } from '@nestjs/common';`;
}
