import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from '@jest/globals';

const libs = fileURLToPath(new URL('../../libs', import.meta.url));
const sources = readdirSync(libs, { recursive: true, encoding: 'utf8' }).filter(
  (path) => path.endsWith('.ts') && !path.endsWith('.spec.ts'),
);
const declaration =
  /^export (?:(?:declare|abstract|async) )*(?:function\*?|const|let|class|interface|type|enum) (\w+)/gm;

it('exports each name from one file only, so that it has one meaning', () => {
  const filesByName = new Map<string, Set<string>>();
  for (const path of sources) {
    for (const [, name] of readFileSync(join(libs, path), 'utf8').matchAll(declaration))
      filesByName.set(name, (filesByName.get(name) ?? new Set<string>()).add(path));
  }
  const repeated = [...filesByName].filter(([, paths]) => paths.size > 1);
  expect(Object.fromEntries(repeated)).toEqual({});
});
