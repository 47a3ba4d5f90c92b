import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['**/*.spec.ts', 'test/**'];

const forbidImports = (folder, message, regex) => ({
  files: [`${folder}/**/*.ts`],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const layers = JSON.parse(readFileSync(new URL('libs/layers.json', import.meta.url), 'utf8'));

/** At run time a folder imports only from those listed before it. Types may come from anywhere. */
function folderOrder([library, folders]) {
  const source = `libs/${library}/src`;
  const entries = readdirSync(new URL(source, import.meta.url), { withFileTypes: true });
  const unlisted = entries.find((entry) => entry.isDirectory() && !folders.includes(entry.name));
  if (unlisted) throw new Error(`Give ${source}/${unlisted.name} its place in libs/layers.json.`);
  return folders.map((folder, index) => {
    const later = [...folders.slice(index + 1).map((name) => `${name}/`), 'index\\.js', 'internal\\.js'];
    const regex = `^(\\.\\./)+(${later.join('|')})`;
    const message = `${folder} may import only from the folders before it in libs/layers.json.`;
    return {
      files: [`${source}/${folder}/**/*.ts`],
      ignores: tests,
      rules: {
        '@typescript-eslint/no-restricted-imports': [
          'error',
          { patterns: [{ regex, message, allowTypeImports: true }] },
        ],
      },
    };
  });
}

export default defineConfig(
  { ignores: ['**/dist/', 'coverage/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      // Nest modules and DTO bases are classes with nothing but decorators.
      '@typescript-eslint/no-extraneous-class': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        ['console', 'process', 'URL', 'fetch', 'performance', 'Buffer', 'setTimeout'].map((name) => [name, 'readonly']),
      ),
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['{libs,apps}/**/*.ts'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: tests,
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  forbidImports(
    'libs/core',
    'core runs without Nest and Node.',
    '^(node:|@nestjs/|rxjs|nestjs-method-validation)|/(nest|integrations|tooling)/src/',
  ),
  forbidImports(
    'libs/nest',
    'nest imports core through its index.js or internal.js only.',
    '^nestjs-method-validation|/(integrations|tooling)/src/|/core/src/(?!(index|internal)\\.js$)',
  ),
  forbidImports(
    'libs/integrations',
    'Import core and nest through their index.js or internal.js only.',
    '^nestjs-method-validation|/tooling/src/|/(core|nest)/src/(?!(index|internal)\\.js$)',
  ),
  forbidImports(
    'libs/tooling',
    'tooling runs in a build, without Nest, and imports core through its index.js or internal.js only.',
    '^(@nestjs/|nestjs-method-validation)|/(nest|integrations)/src/|/core/src/(?!(index|internal)\\.js$)',
  ),
  Object.entries(layers).flatMap(folderOrder),
  forbidImports('apps', 'Applications import the library by its package name.', '/libs/'),
);
