import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { buildSync } from 'esbuild';
import { checkout, minutes, run, Workspace } from './workspace.js';

const workspace = new Workspace();
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()), 5 * minutes);
afterAll(() => workspace.remove());

describe('the tarball', () => {
  it('passes publint', () => {
    expect(run(checkout, 'npx', '--no', 'publint', 'run', tarball, '--strict')).not.toMatch(/Errors|Warnings/);
  });

  it('has the right types for every way of resolving it', () => {
    expect(run(checkout, 'npx', '--no', 'attw', tarball)).toContain('No problems found');
  });

  it('holds the two builds, the sources that their maps name, and little else', () => {
    const files = run(checkout, 'tar', '-tzf', tarball).trim().split('\n');
    const isBuilt = (file: string) =>
      /^package\/(?!.*\.spec\.)(dist\/(esm|cjs)\/(package\.json|.*\.(c?js|js\.map|d\.ts))|libs\/\w+\/src\/.*\.ts)$/.test(
        file,
      );
    expect(files.filter((file) => !isBuilt(file)).sort()).toEqual([
      'package/LICENSE',
      'package/README.md',
      'package/package.json',
    ]);
    expect(statSync(tarball).size).toBeLessThan(1_500_000);
  });
});

describe('with reflect-metadata as the only peer', () => {
  let project: string;
  beforeAll(() => void (project = workspace.install(['browser'], '--legacy-peer-deps', tarball)), 5 * minutes);

  it('brings no Nest and no install script', () => {
    const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toContain('node_modules/nestjs-method-validation');
    expect(Object.keys(packages).filter((name) => name.includes('@nestjs') || packages[name].hasInstallScript)).toEqual(
      [],
    );
  });

  it.each(['index.html', 'no-eval.html'])('bundles /core, which validates in Chromium on %s', (page) => {
    buildSync({ absWorkingDir: project, entryPoints: ['main.ts'], outfile: 'bundle.js', bundle: true, minify: true });
    const dom = run(
      project,
      process.env.CHROMIUM ?? 'chromium',
      ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update'],
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${join(project, 'profile')}`,
      '--dump-dom',
      pathToFileURL(join(project, page)).href,
    );
    expect(dom).toContain('<output>email Email, address.city NotBlank</output>');
  });
});

describe('with the required peers only', () => {
  let project: string;
  beforeAll(() => void (project = workspace.install(['required-peers'], tarball)), 5 * minutes);

  it.each(['import', 'require'])('loads each entry point by %s, or names the missing peer', (how) => {
    expect(JSON.parse(run(project, 'node', 'load.mjs', how))).toEqual({
      '.': 'loaded',
      './core': 'loaded',
      './files': 'loaded',
      './soap': 'loaded',
      './declared-types': 'loaded',
      './bullmq': expect.stringMatching(/Cannot find (package|module) 'bullmq'/),
      './swagger': expect.stringMatching(/Cannot find (package|module) '@nestjs\/swagger'/),
      './class-validator': expect.stringMatching(/Cannot find (package|module) 'class-transformer/),
      './typeorm': expect.stringMatching(/Cannot find (package|module) 'typeorm'/),
      './plugin': expect.stringContaining("Cannot find package 'typescript'"),
      './vite': expect.stringContaining("Cannot find package 'typescript'"),
      './register': expect.stringContaining("Cannot find package 'typescript'"),
      './jest': expect.stringContaining("Cannot find package 'typescript'"),
    });
  });

  it.each(['import', 'require'])('shows the lines of its sources in a stack trace, by %s', (how) => {
    const script = `Promise.resolve(${how}('nestjs-method-validation/core'))
      .then(({ defineConstraint }) => defineConstraint({ name: '' }))
      .catch((error) => console.log(error.stack))`;
    const stack = run(project, 'node', '--enable-source-maps', '--eval', script);
    const lines = [...stack.matchAll(/(\/[^\s(]+\.ts):(\d+):/g)].map(([, file, line]) =>
      readFileSync(file, 'utf8').split('\n')[Number(line) - 1].trim(),
    );
    expect(lines).toEqual([
      expect.stringMatching(/^throw new ConstraintDeclarationError/),
      expect.stringContaining("refuse('the constraint has no name'"),
      expect.stringMatching(/^return createFactory\(checked/),
    ]);
  });

  it('lets the ESM and CommonJS copies work together in one process', () => {
    const outcome = { twoCopies: true, violations: ['user.name NotBlank'], instanceOfBoth: true, reported: 1 };
    expect(JSON.parse(run(project, 'node', 'two-copies.mjs'))).toEqual([outcome, outcome]);
  });
});

describe('from a git URL', () => {
  it(
    'builds itself and works',
    () => {
      const project = workspace.install(['required-peers'], `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`);
      expect(JSON.parse(run(project, 'node', 'two-copies.mjs'))[0].violations).toEqual(['user.name NotBlank']);
    },
    10 * minutes,
  );
});
