import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from '@jest/globals';

const libs = fileURLToPath(new URL('../../libs', import.meta.url));
const files = readdirSync(libs, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.ts'));
const tables = ['core/src/constraints/built-in', 'core/src/messages/locales'];

const namesIn = (list: string) => list.match(/(?<!as )\b(?!type\b|as\b)\w+/g) ?? [];

it('keeps every folder, but for the tables, to 18 files with its specs', () => {
  const folders = files.map(dirname).filter((folder) => !tables.includes(folder));
  const crowded = [...new Set(folders)].filter((folder) => folders.filter((other) => other === folder).length > 18);
  expect(crowded).toEqual([]);
});

it.each(['core', 'nest'])('lists in the internal.ts of %s, by name, only what another library imports', (library) => {
  const internal = readFileSync(join(libs, library, 'src/internal.ts'), 'utf8');
  const listed = [...internal.matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => namesIn(list));
  const imported = files
    .filter((path) => !path.endsWith('.spec.ts'))
    .flatMap((path) =>
      [...readFileSync(join(libs, path), 'utf8').matchAll(/\{([^{}]*)\} from '([^']+)'/g)]
        .filter(([, , from]) => relative(libs, join(libs, dirname(path), from)) === `${library}/src/internal.js`)
        .flatMap(([, list]) => namesIn(list)),
    );
  expect(internal).not.toContain('*');
  expect(new Set(listed)).toEqual(new Set(imported));
});
