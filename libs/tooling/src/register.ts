// Gives the table to a script that ts-node or tsx runs from its sources: `-r nestjs-method-validation/register`.
import Module from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { scriptTableFor } from './hosts/script-table.js';

interface CommonJsModule {
  _compile(code: string, file: string, ...rest: unknown[]): unknown;
}

// Every compiler for CommonJS hands its output to this method, so it does not matter which is registered first.
const prototype = Module.prototype as unknown as CommonJsModule;
const { _compile: compile } = prototype;
prototype._compile = function (code, file, ...rest) {
  return compile.call(this, scriptTableFor(file, 'cjs') ?? code, file, ...rest);
};

// Node runs `-r` again in the thread of the hooks. Before version 20.6 it has no `register`.
if (isMainThread) Module.register?.('./register-hooks.js', import.meta.url);
