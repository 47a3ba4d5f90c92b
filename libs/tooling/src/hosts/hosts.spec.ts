import { describe, expect, it, jest } from '@jest/globals';
import ts from 'typescript';
import { ProjectOnDisk, tableSource } from '../../../../test/support/project-on-disk.js';
import { readProject } from '../compiler/project.js';
import transformer from '../jest.js';
import loader, { after } from '../plugin.js';
import { declaredTypesPlugin } from '../vite.js';

const table = 'src/declared-types.ts';
const newProject = (files = {}) => new ProjectOnDisk({ [table]: tableSource, ...files });

describe('the Nest CLI plugin', () => {
  /** As the Nest CLI builds. */
  function build(project: ProjectOnDisk) {
    const { fileNames, options } = readProject(project.path('tsconfig.json'));
    const incremental = { ...options, incremental: true, tsBuildInfoFile: project.path('info') };
    const builder = ts.createIncrementalProgram({ rootNames: fileNames, options: incremental });
    builder.emit(undefined, undefined, undefined, undefined, { after: [after({}, builder.getProgram())] });
    return ts.getPreEmitDiagnostics(builder as unknown as ts.Program);
  }

  it('writes the table anew where an incremental build would skip its file', () => {
    const project = newProject();
    expect(build(project)).toEqual([]);
    expect(project.read('dist/declared-types.js')).toContain('pick(require("./order"), "Order")');
    project.setStatus("'void'");
    build(project);
    expect(project.read('dist/declared-types.js')).toContain('values:["void"]');
  });

  it('writes an ES module for an ES module', () => {
    const project = newProject({ 'package.json': '{ "type": "module" }' });
    build(project);
    expect(project.read('dist/declared-types.js')).toMatch(/export const declaredTypes[^]*import\(.*"\.\/order\.js"/);
  });

  it("adds its errors to the compiler's", () => {
    const project = newProject();
    project.setStatus('symbol');
    const [{ file, start, messageText }] = build(project);
    expect([file?.fileName, file?.text.slice(start, start! + 6)]).toEqual([project.path('src/order.ts'), 'status']);
    expect(messageText).toContain('Order.status cannot be checked');
  });
});

describe('the Vite plugin', () => {
  const contextOf = () => ({
    addWatchFile: jest.fn(),
    error(message: string): never {
      throw new Error(message);
    },
  });

  it('replaces the one-line file alone, and watches the sources', () => {
    const project = newProject();
    const context = contextOf();
    const { transform } = declaredTypesPlugin();
    expect(transform.call(context, project.read('src/order.ts'), project.path('src/order.ts'))).toBeUndefined();
    expect(transform.call(context, tableSource, `${project.path(table)}?v=1`)?.code).toContain('"./order.ts"');
    expect(context.addWatchFile).toHaveBeenCalledWith(project.path('src/status.ts'));
  });

  it('fails a build that has errors', () => {
    const project = newProject();
    project.setStatus('symbol');
    expect(() => declaredTypesPlugin().transform.call(contextOf(), tableSource, project.path(table))).toThrow(
      'order.ts:3:46',
    );
  });

  it('needs a project that includes the file', () => {
    const project = newProject({ 'tsconfig.json': '{ "files": ["src/order.ts"] }' });
    const run = (options = {}) =>
      declaredTypesPlugin(options).transform.call(contextOf(), tableSource, project.path(table));
    expect(() => run()).toThrow('Name the right one with the option "project"');
    expect(() => run({ project: project.path('tsconfig.json') })).toThrow('does not include');
  });
});

describe('the loader', () => {
  function load(project: ProjectOnDisk, name: string) {
    const context = {
      resourcePath: project.path(name),
      getOptions: () => ({}),
      addDependency: jest.fn(),
      emitError: jest.fn(),
    };
    return { code: loader.call(context, 'compiled'), ...context };
  }

  it('replaces the one-line file alone, and depends on the sources also after an error', () => {
    const project = newProject();
    expect(load(project, 'src/order.ts').code).toBe('compiled');
    expect(load(project, table).code).toContain('values:["paid"]');
    project.setStatus('symbol');
    const { addDependency, emitError } = load(project, table);
    expect(addDependency).toHaveBeenCalledWith(project.path('src/status.ts'));
    expect(emitError).toHaveBeenCalledWith(
      expect.objectContaining({ message: expect.stringContaining('is a symbol') }),
    );
  });
});

describe('the jest transformer', () => {
  function transform(project: ProjectOnDisk, supportsStaticESM = false, source = tableSource) {
    const options = {
      config: { cache: true, cacheDirectory: project.path('cache') },
      instrument: false,
      supportsStaticESM,
    };
    const { getCacheKey, process } = transformer.createTransformer();
    return { key: getCacheKey(source, project.path(table), options), ...process(source, project.path(table), options) };
  }

  it('has a key that follows the types', () => {
    const project = newProject();
    const first = transform(project);
    expect(transform(project)).toEqual(first);
    project.setStatus("'void'");
    const second = transform(project);
    expect(second.key).not.toBe(first.key);
    expect(second.code).toMatch(/exports.declaredTypes[^]*"void"/);
    expect(transform(project, true).code).toContain('export const declaredTypes');
  });

  it('refuses any other file', () => {
    expect(() => transform(newProject(), false, 'export {};')).toThrow('Narrow the pattern');
  });
});
