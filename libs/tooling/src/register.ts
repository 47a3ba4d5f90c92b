// Gives the table to a script that ts-node or tsx runs from its sources: `-r nestjs-method-validation/register`.
import Module, { type LoadFnOutput } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { noteLoadedFile, tableFileAt } from './hosts/script-files.js';
import { scriptTableFor } from './hosts/script-table.js';

/** What @types/node 20 does not declare. */
interface Loader {
  readonly prototype: { _compile(code: string, file: string, ...rest: unknown[]): unknown };
  registerHooks(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => LoadFnOutput): LoadFnOutput;
  }): void;
}

const loader = Module as unknown as Loader;

// Every compiler for CommonJS hands its output to this method, so it does not matter whether ts-node or this file is
// registered first.
const { _compile: compile } = loader.prototype;
loader.prototype._compile = function (code, file, ...rest) {
  const format = rest[0] === 'module' ? 'esm' : 'cjs';
  return compile.call(this, noteLoadedFile(file) === 'table' ? scriptTableFor(file, format) : code, file, ...rest);
};

// Where tsx uses synchronous hooks, an asynchronous one beside them would keep CommonJS away from `_compile`.
if (hasReliableSyncHooks()) {
  loader.registerHooks({
    load(url, context, nextLoad) {
      const loaded = nextLoad(url, context);
      const file = tableFileAt(url, loaded);
      return file ? { ...loaded, source: scriptTableFor(file, 'esm') } : loaded;
    },
  });
} else if (isMainThread) {
  // Node runs `-r` again in the thread of the hooks. Before version 20.6 it has no `register`.
  Module.register?.('./register-hooks.js', import.meta.url);
}

/** Earlier versions of Node have `registerHooks`, but fail on CommonJS when another tool uses `register`. */
function hasReliableSyncHooks(): boolean {
  const { node } = process.versions;
  const since = ['22.22.3', '24.11.1', '25.1.0'].find((version) => parseInt(version) === parseInt(node)) ?? '26';
  return node.localeCompare(since, 'en', { numeric: true }) >= 0;
}
