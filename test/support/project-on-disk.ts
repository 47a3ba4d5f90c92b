import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll } from '@jest/globals';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'declared-types-')));
afterAll(() => rmSync(root, { recursive: true }));

export const tableSource = "export { declaredTypes } from 'nestjs-method-validation/declared-types';\n";

/** A few declarations stand in for this package, since each analysis would parse all of it anew. */
const template = {
  'package.json': '{ "name": "shop" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      experimentalDecorators: true,
      lib: ['es5'],
      types: [],
      module: 'nodenext',
      rootDir: 'src',
      outDir: 'dist',
    },
    include: ['src', 'apps'],
  }),
  'node_modules/nestjs-method-validation/package.json': JSON.stringify({
    name: 'nestjs-method-validation',
    exports: { '.': './index.js', './declared-types': './declared-types.js' },
  }),
  'node_modules/nestjs-method-validation/declared-types.d.ts': 'export const declaredTypes: unknown;',
  'node_modules/nestjs-method-validation/index.d.ts':
    'export interface Constraint { (...args: unknown[]): void; payload: unknown }\nexport function NotNull(): Constraint;' +
    'export function Valid(type?: () => unknown): Constraint;\nexport function Validated(): ClassDecorator;',
  'node_modules/@nestjs/common/package.json': '{ "name": "@nestjs/common" }',
  'node_modules/@nestjs/common/index.d.ts':
    'export function Controller(): ClassDecorator;\nexport function Body(): ParameterDecorator;',
  'src/status.ts': "export type Status = 'paid';",
  'src/order.ts': `import { NotNull } from 'nestjs-method-validation';
import type { Status } from './status.js';
export class Order { @NotNull() id!: number; status!: Status }`,
};

/** A small project in a temporary folder, for the hosts and the command. */
export class ProjectOnDisk {
  readonly folder = mkdtempSync(root + sep);

  constructor(files: Record<string, string> = {}) {
    for (const [name, text] of Object.entries({ ...template, ...files })) this.write(name, text);
  }

  path(name: string) {
    return join(this.folder, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, text: string) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Links a folder into node_modules, as a package manager does in a workspace. */
  link(folder: string, name: string) {
    symlinkSync(this.path(folder), this.path(`node_modules/${name}`));
  }

  setStatus(type: string) {
    this.write('src/status.ts', `export type Status = ${type};`);
  }
}
