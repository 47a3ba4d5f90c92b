import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { ProjectOnDisk, tableSource } from '../../../../test/support/project-on-disk.js';
import { init } from './init.js';
import { type Output, runCommand } from './run-command.js';

async function outcomeOf(command: (output: Output) => number | Promise<number>) {
  const lines: string[] = [];
  const print = (line: string) => void lines.push(line);
  return { status: await command({ log: print, error: print }), text: lines.join('\n') };
}

const run = (...args: string[]) => outcomeOf((output) => runCommand(args, output));
const runInit = ({ folder }: ProjectOnDisk) => outcomeOf((output) => init(folder, output));
const says = (status: number, text: string) => ({ status, text: expect.stringContaining(text) });

describe('the command line', () => {
  it.each([
    [['--help'], 0, 'Exit codes'],
    [[], 2, 'Usage'],
    [['typos'], 2, 'There is no command "typos"'],
    [['types', '--fast'], 2, "Unknown option '--fast'"],
    [['types', '-p', 'none.json'], 2, 'none.json'],
  ])('%j ends with %i', async (args, status, text) => {
    expect(await run(...args)).toEqual(says(status, text));
  });
});

describe('types', () => {
  const compiled = 'exports.declaredTypes = require("nestjs-method-validation/declared-types").declaredTypes;';
  const built = (files = {}) => new ProjectOnDisk({ 'src/declared-types.ts': tableSource, ...files });
  const types = (project: ProjectOnDisk, ...args: string[]) =>
    run('types', '-p', project.path('tsconfig.json'), ...args);

  it.each([
    ['dist/declared-types.js', compiled, 'exports.declaredTypes = {'],
    ['dist/src/declared-types.js', tableSource, 'export const declaredTypes = {'],
  ])('finds %s, and keeps its module format when run again', async (path, text, expected) => {
    const project = built({ [path]: text });
    for (let round = 0; round < 2; round++) expect(await types(project)).toEqual(says(0, 'declared-types.js'));
    expect(project.read(path)).toContain(expected);
  });

  it('ends with 1 for errors in the types, and with 2 where there is nothing to replace', async () => {
    const project = built({ 'out/declared-types.js': compiled });
    project.setStatus('symbol');
    expect(await types(project)).toEqual(says(2, 'Run the compiler first'));
    expect(await types(project, '--out-dir', project.path('out'))).toEqual(says(1, 'order.ts:3:46 - Order.status'));
    expect(await types(new ProjectOnDisk())).toEqual(says(2, 'nestjs-method-validation init'));
  });

  it('follows the references of a tsconfig.json that has no files', async () => {
    const project = built({ 'dist/declared-types.js': compiled });
    project.write('tsconfig.server.json', project.read('tsconfig.json'));
    project.write('tsconfig.json', '{ "files": [], "references": [{ "path": "./tsconfig.server.json" }] }');
    expect(await types(project)).toEqual(says(0, 'has the types of 1 classes'));
  });

  it('serves the applications of a monorepo that are built, each with its own tsconfig file', async () => {
    const application = (name: string) => ({
      [`apps/${name}/src/declared-types.ts`]: tableSource,
      [`apps/${name}/tsconfig.app.json`]: JSON.stringify({
        extends: '../../tsconfig.json',
        compilerOptions: { outDir: `../../dist/apps/${name}` },
        include: ['src'],
      }),
    });
    const project = new ProjectOnDisk({ ...application('a'), ...application('b'), 'dist/apps/b/main.js': '' });
    expect(await types(project)).toEqual(says(2, 'needs the loader instead'));
    project.write('dist/apps/b/declared-types.js', compiled);
    expect(await types(project)).toEqual(says(0, 'Left out'));
    expect(project.read('dist/apps/b/declared-types.js')).toContain('format: 1');
  });

  it('writes a table that refuses to load once a changed source is compiled without it', async () => {
    const project = built({ 'dist/declared-types.js': compiled, 'dist/status.js': '' });
    const load = () =>
      spawnSync(process.execPath, [project.path('dist/declared-types.js')], { encoding: 'utf8' }).stderr;
    await types(project);
    project.setStatus("'void'");
    expect(load()).toBe('');
    project.write('dist/status.js', '');
    expect(load()).toContain('status.ts. Run "nestjs-method-validation types"');
    rmSync(project.path('src'), { recursive: true });
    expect(load()).toBe('');
  });
});

describe('init', () => {
  it('writes the file, edits each configuration in place, and says what is left', async () => {
    const project = new ProjectOnDisk({
      'nest-cli.json': '{\n  "compilerOptions": {\n    "plugins": ["@nestjs/swagger"]\n  }\n}\n',
      'package.json': '{ "jest": { "transform": { "\\\\.ts$": "ts-jest" } } }',
      'test/jest-e2e.json': '{ "preset": "ts-jest" }',
      'vitest.config.ts': "import a from 'a';\n// Ours.\nexport default a({\n  test: {},\n});\n",
      'vitest.config.e2e.ts': 'export default { ...shared, test: {} };',
    });
    const { status, text } = await runInit(project);
    const edited = [
      'src/declared-types.ts',
      'nest-cli.json',
      'package.json',
      'vitest.config.ts',
      'vitest.config.e2e.ts',
    ];
    const texts = edited.map((name) => project.read(name));
    expect(texts).toEqual([
      expect.stringContaining(tableSource),
      '{\n  "compilerOptions": {\n    "plugins": ["nestjs-method-validation", "@nestjs/swagger"]\n  }\n}\n',
      '{ "jest": { "transform": { "declared-types\\\\.ts$": "nestjs-method-validation/jest", "\\\\.ts$": "ts-jest" } } }',
      "import a from 'a';\nimport { declaredTypesPlugin } from 'nestjs-method-validation/vite';\n// Ours.\n" +
        'export default a({\n  plugins: [declaredTypesPlugin()],\n  test: {},\n});\n',
      'export default { ...shared, test: {} };',
    ]);
    const toDo = text.slice(text.indexOf('Left to do'));
    for (const item of ['jest-e2e.json', 'vitest.config.e2e.ts', 'forRoot({ declaredTypes })', "results: 'strip'"]) {
      expect(toDo).toContain(item);
    }
    expect(status).toBe(0);

    await runInit(project);
    expect(edited.map((name) => project.read(name))).toEqual(texts);
  });

  it('sets up each application of a monorepo for its own builder', async () => {
    const application = (name: string, compilerOptions: object) => ({
      [name]: { type: 'application', root: `apps/${name}`, sourceRoot: `apps/${name}/src`, compilerOptions },
    });
    const projects = {
      ...application('a', { builder: 'tsc', plugins: [] }),
      ...application('b', {}),
      ...application('c', { builder: { type: 'swc' } }),
      ...application('d', { webpack: true }),
      shared: { type: 'library', sourceRoot: 'libs/shared/src' },
    };
    const project = new ProjectOnDisk({
      'nest-cli.json': JSON.stringify({ compilerOptions: { builder: 'rspack' }, projects }),
      'webpack.config.js': 'module.exports = {};',
      ...Object.fromEntries([...'abcd'].map((name) => [`apps/${name}/src/main.ts`, "import './declared-types.js';"])),
    });
    const { text } = await runInit(project);
    expect([...'abcd'].every((name) => existsSync(project.path(`apps/${name}/src/declared-types.ts`)))).toBe(true);
    expect(JSON.parse(project.read('nest-cli.json')).projects.a.compilerOptions.plugins).toEqual([
      'nestjs-method-validation',
    ]);
    expect(project.read('rspack.config.js')).toMatch(
      /^module.exports = [^]*loader: 'nestjs-method-validation\/plugin'/,
    );
    expect(project.read('webpack.config.js')).toBe('module.exports = {};');
    expect(text).toMatch(/Left to do[^]*your webpack configuration[^]*nest start --exec/);
    expect(text).not.toContain('forRoot');
  });

  it('finds the applications of an Nx workspace, and has nothing left once its advice is followed', async () => {
    const project = new ProjectOnDisk({
      'nx.json': '{}',
      'jest.config.ts': 'export default async () => ({ projects: await getJestProjectsAsync() });',
      'apps/web/src/main.ts': "import 'vue';",
      'apps/api/src/main.ts': "import '@nestjs/core';",
      'apps/api/tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'apps/api/tsconfig.app.json': '{ "extends": "../../tsconfig.json", "include": [], "files": ["src/main.ts"] }',
      'apps/api/webpack.config.js': 'module.exports = { plugins: [new NxAppWebpackPlugin({})] };',
      'apps/api/jest.config.cts': "module.exports = { transform: { '.ts$': ['@swc/jest', {}] } };",
    });
    expect(await runInit(project)).toEqual(says(0, 'Import declaredTypes from apps/api/src/declared-types.ts'));
    expect(project.read('apps/api/webpack.config.js')).toMatch(/^module.exports = \{ module: \{ rules: \[.*\/plugin'/);
    expect(project.read('apps/api/jest.config.cts')).toContain('nestjs-method-validation/jest');
    expect(readdirSync(project.path('apps/web/src'))).toEqual(['main.ts']);
    project.write('apps/api/src/main.ts', "import '@nestjs/core'; import './declared-types.js';");
    expect(await runInit(project)).toEqual({ status: 0, text: 'Nothing is left to do.' });
  });

  it("sets up the builders that scripts name, and sees when the user's part is done", async () => {
    const scripts = { dev: 'nest build --webpack --webpackPath hmr.js --watch', fast: 'nest build -b swc' };
    const project = new ProjectOnDisk({
      'nest-cli.json': '{}',
      'package.json': JSON.stringify({ scripts }),
      'hmr.js': 'module.exports = (options) => options;',
      'src/main.ts': "import './declared-types.js';",
    });
    expect((await runInit(project)).text).toMatch(/Left to do[^]*hmr\.js[^]*options\.module\.rules[^]*With swc/);
    project.write('hmr.js', "module.exports = withLoader('nestjs-method-validation/plugin');");
    scripts.fast += ' && nestjs-method-validation types';
    project.write('package.json', JSON.stringify({ scripts }));
    expect(await runInit(project)).toEqual({ status: 0, text: 'Nothing is left to do.' });
  });

  it('lists the properties without a decorator of all that a client sends, and of nothing else', async () => {
    const project = new ProjectOnDisk({
      'src/api.ts': `import { Body, Controller } from '@nestjs/common';
        import { NotNull, Valid } from 'nestjs-method-validation';
        import { Order } from './order.js';
        export class Card { kind!: 'card' }
        export class Cash { kind!: 'cash' }
        export class Gift { text?: string }
        export class SignUp { isAdmin?: boolean; pays!: { by: (Card | Cash)[] }; @Valid(() => Gift) gift: unknown }
        export class Row { @NotNull() id!: number; passwordHash!: string }
        @Controller() export class Api {
          signUp(@Body() body: SignUp, @Valid() row: Row): Row { return row; }
          order(@Body() order: Order) {}
        }`,
    });
    const { text } = await runInit(project);
    expect(text.match(/(?<=^ {4})\w+\.\w+$/gm)?.sort()).toEqual([
      'Card.kind',
      'Cash.kind',
      'Gift.text',
      'Order.status',
      'SignUp.isAdmin',
      'SignUp.pays',
    ]);
  });

  it('reports the errors that a build would, and then changes no file', async () => {
    const project = new ProjectOnDisk({ 'nest-cli.json': '{}' });
    project.setStatus('symbol');
    const { status, text } = await runInit(project);
    expect({ status, text }).toEqual(says(1, 'Order.status cannot be checked'));
    expect(text).not.toContain('left to do');
    expect([project.read('nest-cli.json'), existsSync(project.path('src/declared-types.ts'))]).toEqual(['{}', false]);
  });

  it('changes no file where no tsconfig file includes the sources', async () => {
    const project = new ProjectOnDisk({ 'nest-cli.json': '{}', 'tsconfig.json': '{ "include": ["other"] }' });
    await expect(runInit(project)).rejects.toThrow('Add them to "include"');
    expect([project.read('nest-cli.json'), existsSync(project.path('src/declared-types.ts'))]).toEqual(['{}', false]);
  });

  it("leaves a user's file of that name alone", async () => {
    const project = new ProjectOnDisk({ 'src/declared-types.ts': 'export const mine = 1;' });
    await expect(runInit(project)).rejects.toThrow('holds something else');
    expect(project.read('src/declared-types.ts')).toBe('export const mine = 1;');
  });
});
