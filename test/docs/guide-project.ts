import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { format } from 'node:util';
import { expect } from '@jest/globals';
import type { INestApplication, LoggerService, Type } from '@nestjs/common';
import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type Build, buildSources } from '../support/declared-types.js';
import { freePort } from '../transports/support/harness.js';

/** What `nest new` writes, but on loopback. */
const generatedMain = `
  import { NestFactory } from '@nestjs/core';
  import { AppModule } from './app.module.js';
  await (await NestFactory.create(AppModule)).listen(3000, '127.0.0.1');`;

/** The reader's project, in memory. As under `start:dev`, an edit restarts its applications. */
export class GuideProject {
  private readonly files = new Map([['src/main.ts', generatedMain]]);
  private readonly folder = mkdtempSync(join(tmpdir(), 'guide-'));
  private readonly ports = new Map<string, number>();
  private readonly apps: INestApplication[] = [];
  private build?: Build;
  private readonly log: string[] = [];

  read(path: string): string {
    return this.files.get(path) ?? '';
  }

  write(path: string, text: string): void {
    this.files.set(path, text);
    this.build = undefined;
  }

  /** Puts free ports in place of the guide's, and a real path in place of a proto file's. */
  localize(text: string): string {
    return text
      .replace(/\b300\d\b/g, (port) => String(this.ports.get(port)))
      .replace(/src\/(\w+\.proto)/g, (_, name) => join(this.folder, name).replaceAll('\\', '/'));
  }

  /** Builds the project and runs each of its `main.ts` files, unless nothing has changed. */
  async start(): Promise<Build> {
    if (this.build) return this.build;
    await this.stop();
    for (const [port] of [...this.files.values()].join().matchAll(/\b300\d\b/g)) this.ports.set(port, await freePort());
    const sources: Record<string, string> = {};
    for (const [path, text] of this.files) {
      if (path.endsWith('.ts')) sources[basename(path)] = this.localize(text);
      else writeFileSync(join(this.folder, basename(path)), text);
    }
    const build = await buildSources(sources);
    // The types of Vitest are not installed here. The package tests run those files in a real project.
    const typed = Object.keys(sources).filter((name) => !name.endsWith('.spec.ts'));
    expect(typed.flatMap(build.typeErrorsIn)).toEqual([]);
    for (const name of typed.filter((name) => name.endsWith('main.ts'))) await this.runMain(build, name);
    return (this.build = build);
  }

  /** Gives what the script prints. */
  async runScript(name: string): Promise<string> {
    const lines: string[] = [];
    const console = { log: (...values: unknown[]) => void lines.push(format(...values)) };
    await (await this.start()).runScript(name, { console });
    Logger.overrideLogger(this.logger);
    return lines.join('\n');
  }

  /** Runs a spec file, and gives Vitest's summary. A test that fails throws. */
  async runSpec(name: string): Promise<string> {
    const hooks: (() => unknown)[] = [];
    const tests: (() => unknown)[] = [];
    const globals = { expect, beforeAll: (hook) => hooks.push(hook), it: (_, test) => tests.push(test) };
    await (await this.start()).runScript(name, globals);
    for (const run of [...hooks, ...tests]) await run();
    return `Tests  ${tests.length} passed (${tests.length})`;
  }

  /** The warnings and errors that the applications have logged since the last call. */
  takeLog(): string {
    return this.log.splice(0).join('\n');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  private readonly record = (message: unknown) => void this.log.push(String(message));
  private readonly logger: LoggerService = { log() {}, warn: this.record, error: this.record };

  /** Keeps the application that the file creates, so that it can be closed and its log can be read. */
  private async runMain(build: Build, name: string): Promise<void> {
    const { create } = NestFactory;
    NestFactory.create = (async (module: Type) => {
      const app = await Reflect.apply(create, NestFactory, [module, { logger: this.logger, abortOnError: false }]);
      this.apps.push(app);
      return app;
    }) as typeof create;
    try {
      await build.runScript(name);
    } finally {
      NestFactory.create = create;
    }
  }

  private async stop(): Promise<void> {
    for (const app of this.apps.splice(0)) await app.close();
  }
}
