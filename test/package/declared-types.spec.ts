import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { answersFor, nestNew, TypedProject } from './typed-project.js';
import { checkout, minutes, Workspace } from './workspace.js';

jest.setTimeout(10 * minutes);

const workspace = new Workspace();
const template = join(checkout, 'test/package/projects/declared-types/src');
const command = 'nestjs-method-validation';
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()));
afterAll(() => workspace.remove());

function replaceSources(project: TypedProject, sourceRoot: string) {
  rmSync(join(project.folder, sourceRoot), { recursive: true });
  cpSync(template, join(project.folder, sourceRoot), { recursive: true });
}

/** The command enforces the alias as it is, and again after a change, whatever it cached. */
function expectFresh(project: TypedProject, script: string) {
  expect(project.run(script)).toContain(answersFor('paid'));
  project.setStatus("'void'");
  expect(project.run(script)).toContain(answersFor('void'));
}

function expectFreshWhileWatching(project: TypedProject, script: string, sourceRoot = 'src') {
  return project.watch(script, async (printed) => {
    await printed(answersFor('paid'));
    project.setStatus('symbol', sourceRoot);
    await printed('order.ts:7:3 - Order.status cannot be checked');
    project.setStatus("'void'", sourceRoot);
    await printed(answersFor('void'));
  });
}

function expectRefusal(project: TypedProject, script: string, text: string) {
  const { status, output } = project.attempt(script);
  expect(output).toContain(text);
  expect(output).not.toContain('answers: {');
  expect(status).not.toBe(0);
}

describe('declared types in what `nest new` generates', () => {
  let project: TypedProject;

  beforeAll(() => {
    project = nestNew(workspace, `${tarball} @swc/cli @swc/core @rspack/core webpack-node-externals`);
    replaceSources(project, 'src');
    rmSync(join(project.folder, 'test/app.e2e-spec.ts'));
    expect(project.run(`${command} init`)).toContain('Order.note');
  });

  describe('as one application', () => {
    beforeEach(() => project.setStatus("'paid'"));

    it('are fresh under nest start --watch, which outlives an error', async () => {
      await expectFreshWhileWatching(project, 'nest start --watch');
    });

    it('fail nest build with the file and the line', () => {
      project.setStatus('symbol');
      const { status, output } = project.attempt('nest build');
      expect(output).toMatch(/src\/order\.ts\D.*7.*Order\.status cannot be checked/);
      expect(status).toBe(1);
    });

    it("are fresh under Vitest's warm cache", () => {
      expectFresh(project, 'vitest run --experimental.fsModuleCache');
    });

    it('are fresh while Vitest watches', async () => {
      await expectFreshWhileWatching(project, 'vitest --watch');
    });

    it('stop start-up under swc and name the command, which mends it', () => {
      expectRefusal(project, 'nest start -b swc', `${command} types`);
      expect(project.run(`nest start -b swc --exec "${command} types && node"`)).toContain(answersFor('paid'));
    });

    it('stop start-up where an incremental tsc has left the table behind', () => {
      const build = 'tsc -p tsconfig.build.json --outDir by-tsc --tsBuildInfoFile by-tsc/info';
      const start = `${command} types --out-dir by-tsc && node by-tsc/main.js`;
      expect(project.run(`${build} && ${start}`)).toContain(answersFor('paid'));
      project.setStatus("'void'");
      expectRefusal(project, `${build} && node by-tsc/main.js`, `status.ts. Run "${command} types"`);
      expect(project.run(start)).toContain(answersFor('void'));
    });
  });

  describe('as a monorepo of two applications', () => {
    beforeAll(() => {
      project.run('nest generate app billing');
      for (const name of ['shop', 'billing']) replaceSources(project, `apps/${name}/src`);
      project.setStatus("'void'", 'apps/billing/src');
      const controller = join(project.folder, 'apps/billing/src/orders.controller.ts');
      writeFileSync(controller, `${readFileSync(controller, 'utf8')}process.stdout.write('billing is loaded\\n');\n`);
      expect(project.run(`${command} init`)).toContain('rspack.config.js');
    });

    it('give each its own, and load no file of the other', () => {
      expect(project.run('nest start billing')).toContain(`billing is loaded\n${answersFor('void')}`);
      const output = project.run('vitest run apps/shop');
      expect(output).toContain(answersFor('paid'));
      expect(output).not.toContain('billing is loaded');
    });

    it('are fresh while rspack watches', async () => {
      await expectFreshWhileWatching(project, 'nest start shop --watch', 'apps/shop/src');
    });
  });
});

describe('declared types in Nest 11, CommonJS and TypeScript 5.4, without strictNullChecks', () => {
  let project: TypedProject;

  beforeAll(() => {
    project = new TypedProject(
      workspace.install(['declared-types', 'nest-11-cli'], '--ignore-scripts', tarball, 'esbuild'),
    );
    project.run(`${command} init`);
  });
  beforeEach(() => project.setStatus("'paid'"));

  it('are fresh after an incremental nest build', () => {
    expectFresh(project, 'nest build && node dist/main.js');
  });

  it("are fresh under jest's warm cache", () => {
    expectFresh(project, 'jest');
  });

  it('stop a test that lacks the transformer, and name it', () => {
    const { transform, ...others } = JSON.parse(project.read('package.json')).jest;
    const config = { ...others, transform: Object.fromEntries(Object.entries(transform).slice(1)) };
    writeFileSync(join(project.folder, 'forgetful.json'), JSON.stringify(config));
    expectRefusal(project, 'jest --config forgetful.json', `'${command}/jest' the first "transform"`);
  });

  it.each(['commonjs', 'module'])(
    'of a "%s" package work in bundles of both formats, with the written names',
    (type) => {
      const folder = join(project.folder, `bundled-${type}`);
      cpSync(join(project.folder, 'src'), join(folder, 'src'), { recursive: true });
      cpSync(join(checkout, 'test/package/projects/bundle'), folder, { recursive: true });
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
      const bundled = new TypedProject(folder);
      project.run(`cd ${folder} && tsc && ${command} types && node build.mjs`);
      for (const file of ['out/main.cjs', 'out/main.mjs']) {
        expect(bundled.read(file)).toMatch(/book\(from\d+, to\d*\)/);
        expect(bundled.run(`node ${file}`)).toContain(`${answersFor('paid')}\nrefused: from,to\n`);
      }
    },
  );

  // Last, since it removes the tools.
  it('need no TypeScript in production', () => {
    project.run('nest build && npm ci --omit=dev --ignore-scripts --no-audit --no-fund --prefer-offline');
    expect(existsSync(join(project.folder, 'node_modules/typescript'))).toBe(false);
    expect(project.run('node dist/main.js')).toContain(answersFor('paid'));
  });
});

describe("declared types in a workspace of Nx's shape", () => {
  const library = 'libs/orders/src';
  const build = 'webpack --config apps/api/webpack.config.mjs && node apps/api/dist/main.js';
  let project: TypedProject;

  beforeAll(() => {
    project = new TypedProject(workspace.install(['nx-workspace'], '--ignore-scripts', tarball));
    const copy = (folder: string, names: string[]) =>
      names.forEach((name) => cpSync(join(template, `${name}.ts`), join(project.folder, folder, `${name}.ts`)));
    copy(library, ['line', 'order', 'orders.controller', 'status']);
    copy('apps/api/src', ['orders.spec', 'try-orders']);
    expect(project.run(`${command} init`)).toContain('Order.note');
  });

  it("come from a library's sources, in a clean checkout and after a type check", () => {
    expect(project.run(build)).toContain(answersFor('paid'));
    project.run('tsc --build libs/orders');
    project.setStatus("'void'", library);
    expect(project.read('libs/orders/dist/status.d.ts')).toContain('paid');
    expect(project.run(build)).toContain(answersFor('void'));
    expect(project.run('vitest run --config apps/api/vitest.config.mts')).toContain(answersFor('void'));
  });

  // These borrow the workspace's packages. The project has no strictNullChecks, and its build leaves the script out.
  describe.each([
    ['commonjs', ['ts-node', 'tsx']],
    ['module', ['node --no-warnings --loader ts-node/esm', 'tsx']],
  ])('and in a script of a "%s" package', (type, runners) => {
    let scripts: string;

    beforeAll(() => {
      scripts = join(project.folder, type);
      cpSync(template, join(scripts, 'src'), { recursive: true });
      cpSync(join(checkout, 'test/package/projects/script'), scripts, { recursive: true });
      writeFileSync(join(scripts, 'package.json'), JSON.stringify({ type }));
      cpSync(join(project.folder, 'apps/api/src/declared-types.ts'), join(scripts, 'src/declared-types.ts'));
    });

    it.each(runners)('are given by the flag that start-up names under %s', (runner) => {
      const { output } = project.attempt(`cd ${type} && ${runner} seeds/seed.ts`);
      const flag = /Add `(.*?)` to the command that runs this script/.exec(output)?.[1];
      expect(flag ?? output).toBe(`-r ${command}/register`);
      expect(project.run(`cd ${type} && ${runner} ${flag} seeds/seed.ts`)).toContain('refused: order.status OneOf\n');
    });
  });
});
