import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from '@jest/globals';

const libs = fileURLToPath(new URL('../../libs', import.meta.url));
const mayKnow =
  /^nest\/src\/nest-internals\/|^core\/src\/declarations\/(nest-conventions|graphql\/store)\.ts$|\.spec\.ts$/;
const sources = readdirSync(libs, { recursive: true, encoding: 'utf8' }).filter(
  (path) => path.endsWith('.ts') && !mayKnow.test(path),
);

it.each([
  ['deep imports', /from '@nestjs\/[\w-]+\//],
  ['metadata keys', /['`](__(?!proto)[a-zA-Z_]+__|(self|microservices|websockets|graphql|nestjs):\w|swagger\/api)/],
  ["metadata other than TypeScript's", /Metadata\(['`](?!design:)/],
  [
    'hidden members',
    /isTransformEnabled|_OPENAPI_|inheritPropertyInitializers|getInstanceByContextId|\.getGlobal(?!Diagnostics)[A-Z]/,
  ],
  ['records of modules and providers', /\bregistration\??\.\w|\.(providers|controllers|injectables)\.|\{ metatype\b/],
])("keeps Nest's %s in nest-internals", (_, pattern) => {
  expect(sources.filter((path) => pattern.test(readFileSync(join(libs, path), 'utf8')))).toEqual([]);
});
