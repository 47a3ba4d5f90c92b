import { afterEach } from '@jest/globals';
import { Controller, type INestApplication, type ModuleMetadata, Post } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { ValidationModule, type ValidationModuleOptions } from 'nestjs-method-validation';

const running: INestApplication[] = [];
afterEach(() => Promise.all(running.splice(0).map((app) => app.close())));

interface Setup extends ModuleMetadata {
  readonly prepare?: (app: INestApplication) => unknown;
}

/** Without options, there is no `ValidationModule`. */
export async function start(options: ValidationModuleOptions | undefined, { prepare, ...metadata }: Setup) {
  const imports = [...(options ? [ValidationModule.forRoot(options)] : []), ...(metadata.imports ?? [])];
  const module = await Test.createTestingModule({ ...metadata, imports }).compile();
  const warnings: string[] = [];
  const logger = { log() {}, error() {}, warn: (text: string) => warnings.push(text) };
  const app = module.createNestApplication({ logger });
  running.push(app);
  await prepare?.(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  async function post(path: string, body?: unknown, headers: Record<string, string> = {}) {
    const text = typeof body === 'string' || body === undefined ? body : JSON.stringify(body);
    const init = {
      method: 'POST',
      body: text,
      headers: { ...(text && { 'content-type': 'application/json' }), ...headers },
    };
    const response = await fetch(url + path, init);
    return { status: response.status, body: (await response.json()) as any };
  }
  return { app, post, warnings, codes: warnings.map((text) => /\[([\w-]+)\]$/.exec(text)?.[1] ?? text) };
}

/** A controller whose one route answers with its one argument. */
export function echo(type: unknown, onParameter: ParameterDecorator[], ...onClass: ClassDecorator[]) {
  @Controller()
  class Echo {
    @Post() take(value: unknown) {
      return { value };
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Echo.prototype, 'take');
  for (const decorator of onParameter) decorator(Echo.prototype, 'take', 0);
  for (const decorator of onClass) decorator(Echo);
  return { controllers: [Echo] };
}
