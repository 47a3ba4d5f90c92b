import { describe, expect, it, jest } from '@jest/globals';
import ts from 'typescript';
import { ProjectOnDisk, tableSource } from '../../../../test/support/project-on-disk.js';
import { propertiesOf } from '../../../../test/support/type-text.js';
import { analyse } from '../analysis/analyse.js';
import { runCommand } from '../command/run-command.js';
import { programOf } from '../compiler/program.js';
import { readProject } from '../compiler/project.js';
import { after } from '../plugin.js';
import { tableOf } from './project-table.js';

const table = 'src/declared-types.ts';
const imports = "import { NotNull, Valid, Validated } from 'nestjs-method-validation';";
const serviceOf = (from: string) =>
  `${imports} import { Cart } from '${from}'; @Validated() export class Carts { save(@Valid() cart: Cart) {} }`;

function projectWith(files: Record<string, string>, settings: object = {}, options: object = {}) {
  const project = new ProjectOnDisk({ [table]: tableSource, 'src/order.ts': '', ...files });
  const config = JSON.parse(project.read('tsconfig.json'));
  const compilerOptions = { ...config.compilerOptions, ...options };
  project.write('tsconfig.json', JSON.stringify({ ...config, compilerOptions, ...settings }));
  return project;
}

function analysisOf(project: ProjectOnDisk) {
  const program = programOf(readProject(project.path('tsconfig.json')));
  return analyse(program, program.getSourceFile(project.path(table))!);
}

/** As the Nest CLI builds. */
function build(project: ProjectOnDisk) {
  const { fileNames: rootNames, options, projectReferences } = readProject(project.path('tsconfig.json'));
  const program = ts.createProgram({ rootNames, options, projectReferences });
  program.emit(undefined, undefined, undefined, undefined, { after: [after({}, program)] });
  return { code: project.read('dist/declared-types.js'), diagnostics: ts.getPreEmitDiagnostics(program) };
}

describe('a referenced library', () => {
  const library = (manifest: object, files: Record<string, string> = {}, options: object = {}) => {
    const compilerOptions = { composite: true, rootDir: 'src', outDir: 'dist', module: 'nodenext' };
    const project = projectWith(
      {
        'src/carts.ts': serviceOf('carts'),
        'lib/package.json': JSON.stringify({ name: 'carts', ...manifest }),
        'lib/tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
        'lib/src/index.ts': "import './inner.js'; export class Cart { size = 1; coupon!: string; count() {} }",
        'lib/src/inner.ts': `${imports} @Validated() export class Inner { find(@NotNull() id: number) {} }`,
        ...files,
      },
      { references: [{ path: './lib' }] },
      options,
    );
    project.link('lib', 'carts');
    return project;
  };
  const old = { 'lib/dist/index.d.ts': 'export declare class Cart { size: number }' };
  const built = { main: 'dist/index.js', types: 'dist/index.d.ts' };
  const locationsOf = (project: ProjectOnDisk) =>
    Object.fromEntries(analysisOf(project).classes.map(({ name, location }) => [name, location]));

  it.each([
    ['was never built', {}],
    ['has old declarations', old],
  ])('is read from its sources when it %s', (_, files) => {
    const analysis = analysisOf(library(built, files));
    expect(propertiesOf(analysis, 'Cart')).toEqual({ size: 'number?', coupon: 'string' });
    expect(analysis.errors).toEqual([]);
  });

  it('gives the classes that it keeps to itself where it runs from its sources', () => {
    const project = library({ exports: { '.': { types: './src/index.ts', default: './src/index.ts' } } });
    expect(locationsOf(project)).toMatchObject({
      Cart: { package: 'carts' },
      Inner: { file: project.path('lib/src/inner.ts') },
    });
  });

  it('is imported by its name alone where it runs from its build, since a source would be a second copy', () => {
    const project = library(
      { exports: { '.': { source: './src/index.ts', default: './dist/index.js' } } },
      {},
      { customConditions: ['source'] },
    );
    const { classes, prebuilt, errors } = analysisOf(project);
    expect(classes.map(({ name, location }) => [name, location.package])).toEqual([
      ['Carts', undefined],
      ['Cart', 'carts'],
    ]);
    expect({ prebuilt, errors }).toEqual({ prebuilt: ['Inner'], errors: [] });
  });

  it('has the classes that its build keeps to itself listed once, by every host', async () => {
    const project = library(built, { 'dist/declared-types.js': tableSource });
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const log = jest.fn();
    const notice = [expect.stringContaining('Inner is a class that the application cannot import from carts, so its')];
    tableOf(readProject(project.path('tsconfig.json')), project.path(table), 'esm');
    expect(warn.mock.calls).toEqual([notice]);
    build(project);
    expect(warn).toHaveBeenCalledTimes(1);
    warn.mockRestore();
    expect(await runCommand(['types', '-p', project.path('tsconfig.json')], { log, error: log })).toBe(0);
    expect(log.mock.lastCall).toEqual(notice);
  });

  it("is imported from its output by the Nest CLI's build", () => {
    const project = library(
      {},
      { ...old, 'lib/dist/index.js': '', 'src/carts.ts': serviceOf('alias') },
      { paths: { alias: ['./lib/src/index.ts'] } },
    );
    expect(build(project).code).toMatch(/require\("\.\.\/lib\/dist\/index"\), "Cart"\).*"coupon"/);
  });

  it.each([
    ['carts', {}],
    ['alias', { paths: { alias: ['./lib/src/index.ts'] } }],
  ])('has its mistakes listed, since they did not fail a build of 0.2, when it is imported as %s', (name, options) => {
    const index = `${imports} export class Cart { size = 1 } class Line { @NotNull() id!: number }
      export class Job { @NotNull() key!: symbol }`;
    const files = { 'lib/src/index.ts': index, 'src/carts.ts': serviceOf(name) };
    const { errors, unchecked, prebuilt } = analysisOf(library({ exports: './src/index.ts' }, files, options));
    expect({ errors, prebuilt }).toEqual({ errors: [], prebuilt: ['Line'] });
    expect(unchecked).toEqual([expect.stringMatching(/^Job.key cannot be checked/), expect.stringMatching(/^Line /)]);
  });
});

describe("the workspace's own declaration files", () => {
  const project = projectWith({
    'src/carts.ts': serviceOf('carts'),
    'lib/package.json': '{ "name": "carts", "main": "dist/index.js", "dependencies": { "taxes": "*" } }',
    'lib/dist/index.d.ts': `export declare class Money { private cents; readonly unit: string; constructor(cents: number) }
      export declare class Cart { coupon: string; total: Money; count(): number; private sum; }`,
    'lib/dist/inner.js': 'let Inner = class Inner {}; Inner = __decorate([Validated()], Inner);',
    'other/package.json': '{ "name": "taxes" }',
    'other/index.d.ts': 'export {};',
    'other/index.js': 'var Taxes = class {}; Taxes = __decorateClass([Validated()], Taxes);',
  });
  project.link('lib', 'carts');
  project.link('other', 'taxes');

  it('keep the types of a class with methods, unless it is a value that guards its state', () => {
    const analysis = analysisOf(project);
    expect(propertiesOf(analysis, 'Cart')).toEqual({ coupon: 'string', total: 'Money' });
    expect(analysis.classes.find(({ name }) => name === 'Money')).not.toHaveProperty('properties');
  });

  it('have the defaults of their classes asked of an instance', () => {
    expect(analysisOf(project).classes.filter(({ hidesDefaults }) => hidesDefaults)).toMatchObject([{ name: 'Cart' }]);
  });

  it('make the decorated classes of their packages known, and those of what they depend on', () => {
    expect(build(project).code).toContain('prebuilt: ["Inner","Taxes"]');
  });
});

describe('a project without strictNullChecks', () => {
  const project = projectWith(
    {
      'src/cart.ts': `${imports} export class Cart {
        @NotNull() id: number; note: string | null; code?: string;
        coupon: string = null; owner = null; tags = []; options = { color: null }; size = 1;
      }`,
    },
    {},
    { strict: false },
  );

  it('has the types that are written, and initial values mean what they mean there', () => {
    expect(propertiesOf(analysisOf(project), 'Cart')).toEqual({
      id: 'number',
      note: 'string|null',
      code: 'string?',
      coupon: 'string?|null',
      owner: 'any?|null',
      tags: 'array<any?|null>?',
      options: 'any?|null',
      size: 'number?',
    });
  });

  it('is compiled as it is by the Nest CLI, with the same table', () => {
    const { code, diagnostics } = build(project);
    expect(code).toMatch(/key:"note",type:\d+,nullable:true/);
    expect(diagnostics).toEqual([]);
  });
});
