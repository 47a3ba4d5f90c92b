// One source through tsc, swc and Oxc, which is what Vitest compiles with.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe } from '@jest/globals';
import * as common from '@nestjs/common';
import { transformSync as swc } from '@swc/core';
import * as V from 'nestjs-method-validation';
import { transformSync as oxc } from 'oxc-transform';
import ts from 'typescript';
import { z } from 'zod';
import { enforced, warned } from './verdicts.js';
import { received, route, type Way } from './ways.js';

const types = `
declare const V: any, z: any;
export enum Level { Low, High }
export enum Colour { Red = 'red' }
export enum Mixed { None, All = 'all' }
export const Role = { Admin: 'admin' } as const;
export type Role = (typeof Role)[keyof typeof Role];
export const Limits = { max: 5 };
export type Limits = typeof Limits;
export const Parsed = z.object({});
export type Parsed = { name: string };
export class User { @V.NotBlank() name!: string; }
export class Owner { @V.NotBlank() name!: string; }
`;

const parameters = {
  level: "@common.Query('q') q: Level",
  member: "@common.Query('q') q: Level.High",
  colour: "@common.Query('q') q: Colour",
  role: "@common.Query('q') q: Role",
  mixed: "@common.Query('q') q: Mixed",
  untyped: "@common.Query('q') q = 1",
  field: '@common.Body() q: Alarm',
  user: '@common.Body() q: User',
  limits: '@common.Body() q: Limits',
  parsed: '@common.Body() q: Parsed',
  owner: '@common.Body() q: Owner',
  pet: '@common.Body() q: Pet',
  initialized: '@common.Query() q: Paging',
};

const controllers = `
import { Colour, Level, Limits, Mixed, Parsed, Role, User } from './types';
import type { Owner } from './types';
declare const V: any, common: any, received: unknown[];
class Alarm { @V.NotNull() level!: Level; }
class Pet { @V.NotNull() owner!: Owner; }
class Paging { @V.NotNull() q = 1; }
${Object.entries(parameters)
  .map(
    ([name, parameter]) =>
      `@common.Controller() @V.Validated() export class ${name} { @common.Post() take(${parameter}) { received.push(q); } }`,
  )
  .join('\n')}
`;

const folder = mkdtempSync(join(tmpdir(), 'compilers-'));
afterAll(() => rmSync(folder, { recursive: true }));

const toCommonJs = (code: string) =>
  swc(code, { swcrc: false, jsc: { target: 'es2022' }, module: { type: 'commonjs', noInterop: true } }).code;

/** Each gives the two files as CommonJS. */
const compilers: Record<string, () => string[]> = {
  tsc() {
    const files = Object.entries({ types, controllers }).map(([name, source]) => {
      writeFileSync(join(folder, `${name}.ts`), source);
      return join(folder, `${name}.ts`);
    });
    const output: string[] = [];
    const options = { experimentalDecorators: true, emitDecoratorMetadata: true, strict: true, types: [] };
    const format = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, lib: ['lib.es5.d.ts'] };
    ts.createProgram(files, { ...options, ...format }).emit(undefined, (_name, code) => output.push(code));
    return output;
  },
  swc: () =>
    [types, controllers].map((source) => {
      const transform = { legacyDecorator: true, decoratorMetadata: true };
      const parser = { syntax: 'typescript', decorators: true } as const;
      return toCommonJs(swc(source, { swcrc: false, jsc: { target: 'es2022', parser, transform } }).code);
    }),
  Oxc: () =>
    [types, controllers].map((source) =>
      toCommonJs(oxc('source.ts', source, { decorator: { legacy: true, emitDecoratorMetadata: true } }).code),
    ),
};

/** Oxc leaves its helpers to a package. Null stands for a method's own descriptor. */
function decorate(decorators, target, key, given) {
  const descriptor = given === null ? Object.getOwnPropertyDescriptor(target, key) : given;
  const result = Reflect.decorate(decorators, target, key, descriptor);
  return descriptor ? Object.defineProperty(target, key, result) : result;
}

function load([first, second]: string[]) {
  const modules = {
    './types': {},
    '@oxc-project/runtime/helpers/decorate': { default: decorate },
    '@oxc-project/runtime/helpers/decorateMetadata': { default: Reflect.metadata },
    '@oxc-project/runtime/helpers/decorateParam': {
      default: (index, decorate) => (target, key) => void decorate(target, key, index),
    },
  };
  const evaluate = (code: string, exports: object): any => {
    const scope = { exports, require: (name) => modules[name], V, z, common, received };
    new Function(...Object.keys(scope), code)(...Object.values(scope));
    return exports;
  };
  evaluate(first, modules['./types']);
  return evaluate(second, {});
}

describe.each(Object.keys(compilers))('compiled by %s', (compiler) => {
  const compiled = load(compilers[compiler]());
  const sending = route([undefined], (input) =>
    typeof input === 'string'
      ? [`/?${input}`]
      : ['/', { headers: { 'content-type': 'application/json' }, body: JSON.stringify(input) }],
  );
  const way = (name: keyof typeof parameters): Way => ({
    ...sending,
    module: () => ({ controllers: [compiled[name]] }),
  });
  const numbers = ['q=x', 'q=1'] as const;
  const users = [{ name: '' }, { name: 'Ada' }] as const;

  enforced('a numeric enum', way('level'), numbers);
  enforced('a member of it', way('member'), numbers);
  enforced('the same in a property', way('field'), [{ level: '1' }, { level: 1 }]);
  enforced('an enum of strings', way('colour'), ['q=red&q=red', 'q=red']);
  enforced('a constant that stands for one', way('role'), ['q=admin&q=admin', 'q=admin']);
  enforced('a class', way('user'), users);
  warned('an enum of both kinds', 'erased-type', way('mixed'), way('level'), numbers);
  warned('a parameter with only a default', 'erased-type', way('untyped'), way('level'), numbers);
  warned('a property with only a default', 'erased-type', way('initialized'), way('level'), numbers);
  warned('the type of an object of numbers', 'erased-type', way('limits'), way('user'), users);
  warned('a type that is named like its schema', 'erased-type', way('parsed'), way('user'), users);
  warned('import type', 'erased-type', way('owner'), way('user'), users);
  warned('import type on a property', 'erased-type', way('pet'), way('user'), users);
});
