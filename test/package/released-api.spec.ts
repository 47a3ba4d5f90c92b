import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import ts from 'typescript';
import { apiBreaks } from './api-breaks.js';
import { checkout, minutes } from './workspace.js';

const folder = join(checkout, 'test/package');
const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, checkout);
for (const name of ['plugin', 'jest']) {
  options.paths![`nestjs-method-validation/${name}`] = [`./libs/tooling/src/${name}.ts`];
}

/** The names that a snapshot uses without declaring them. */
const imported = `
  import type { ArgumentsHost, CallHandler, DynamicModule, ExceptionFilter, ExecutionContext, FactoryProvider } from '@nestjs/common';
  import type { INestApplication, InjectionToken, ModuleMetadata, NestInterceptor, OnModuleInit, Type } from '@nestjs/common';
  import { HttpException } from '@nestjs/common';
  import type { ModuleRef } from '@nestjs/core';
  import type { OpenAPIObject } from '@nestjs/swagger';
  import type { Observable } from 'rxjs';
  import type { DataSource, EntitySubscriberInterface, InsertEvent, UpdateEvent } from 'typeorm';
  import type { ValidationPipeOptions } from '@nestjs/common';
  import type TS from 'typescript';
  type UnknownParams = Params;`;

/** Its result is there to be given to `forRoot`, so the options in it may widen, as they may not in other results. */
const withTodaysOptions = (block: string) =>
  block.replace(/^(function validationPipeOptions.*: )(\w+;)$/, "$1import('nestjs-method-validation').$2");

it.each([
  ['0.1.0', 7],
  ['0.2.0', 12],
])(
  'keeps every export, option and member of release %s',
  (release, entryPoints) => {
    const blocks = readFileSync(join(folder, `released/${release}.txt`), 'utf8').split('\n\n');
    const lists = blocks.filter((block) => block.startsWith('exports of'));
    const declared = blocks
      .filter((block) => !lists.includes(block))
      .map((block) => `declare ${withTodaysOptions(block)}`);
    const exports = Object.fromEntries(
      lists.map((list) => [`nestjs-method-validation${/"\.(.*)"/.exec(list)![1]}`, list.split('\n  ').slice(1)]),
    );
    expect(Object.keys(exports)).toHaveLength(entryPoints);
    expect(apiBreaks({ declarations: [imported, ...declared].join('\n'), exports }, folder, options)).toEqual([]);
  },
  5 * minutes,
);

describe('the guard', () => {
  const declarations = `
    export interface Options { mode?: 'a' | 'b'; limits?: { depth?: number } }
    export declare function create(options?: Options): { check(value: string | number): boolean };`;
  const breaksAfter = (from: string, to: string) =>
    apiBreaks(
      { declarations, exports: { './today.js': ['Options', 'create'] } },
      folder,
      { ...options, types: [], lib: ['lib.es5.d.ts'] },
      { [`${folder}/today.ts`]: declarations.replace(from, to) },
    ).join('\n');

  it.each([
    ['a new option', 'mode?', 'added?: true; mode?'],
    ['a wider option', "'b'", "'b' | 'c'"],
  ])('lets %s pass', (_, from, to) => expect(breaksAfter(from, to)).toBe(''));

  it.each([
    ['an export that left', 'function create', 'function make', "create: Property 'create' does not exist"],
    ['an option that left', "mode?: 'a' | 'b';", '', 'Options.mode is gone'],
    ['a nested option that left', 'depth?', 'width?', 'Options.limits.depth is gone'],
    ['a narrower option', " | 'b'", '', `Type '"b"' is not assignable`],
    ['an option that became required', 'mode?', 'mode', "Types of property 'mode' are incompatible"],
    ["a method's narrower parameter", ' | number)', ')', 'create().check(value) narrowed'],
    ['a wider result', 'boolean', 'boolean | null', "Type 'null' is not assignable"],
  ])('reports %s', (_, from, to, report) => expect(breaksAfter(from, to)).toContain(report));
});
