import { describe, expect, it } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { ValidationModule } from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { buildSources } from '../support/declared-types.js';
import { applicationOf } from './page-classes.js';
import { pages } from './pages.js';
import './require-nest.js';

// Only `ts` blocks count. A sample that is wrong on purpose belongs in a `ts fragment` block.
const mistake = {
  path: 'mistake',
  text: '```ts\nclass Article {\n  @NotBlank() title!: string;\n  published = false;\n}\n```',
};
const applications = new Map(
  [...pages, mistake].flatMap(({ path, text }) => {
    const source = applicationOf(text);
    return source ? [[path, source] as const] : [];
  }),
);
const fileOf = (path: string) => `${path.replaceAll('/', '-')}.ts`;
const build = await buildSources(Object.fromEntries([...applications].map(([path, text]) => [fileOf(path), text])));

async function start(path: string, declaredTypes?: object) {
  const { controllers, providers, options } = build.load(fileOf(path));
  const validation = ValidationModule.forRoot({
    strict: '0.3',
    unknownProperties: { input: 'reject', results: 'strip' },
    declaredTypes,
    ruleSources: applications.get(path)!.includes("from 'class-validator'") ? [classValidatorRules()] : [],
    ...options,
  });
  const module = await Test.createTestingModule({ imports: [validation], controllers, providers })
    .useMocker(() => ({}))
    .compile();
  await (await module.init()).close();
}

const paths = [...applications.keys()].filter((path) => path !== mistake.path);
const needDeclaredTypes = ['docs/declared-types.md', 'docs/library-types.md'];

describe("under the recommended options, a page's samples start", () => {
  it.each(paths)('%s, with declared types', async (path) => {
    await expect(start(path, build.load('declared-types.ts').declaredTypes)).resolves.toBeUndefined();
  });

  it.each(paths.filter((path) => !needDeclaredTypes.includes(path)))('%s, with decorators alone', async (path) => {
    await expect(start(path)).resolves.toBeUndefined();
  });

  it('unless they have a mistake', async () => {
    expect(paths).toContain('docs/constraints.md');
    await expect(start(mistake.path)).rejects.toThrow('[always-rejected]');
  });
});
