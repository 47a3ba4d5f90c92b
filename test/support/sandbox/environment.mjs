// Jest's Node environment, without three costs that its sandbox adds to every spec file.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { runInContext, runInNewContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';
import './code-cache.mjs';

/** `Object`, `Map` and the like. Fake timers replace `Date`, and the other two cannot be declared again. */
const builtIns = runInNewContext('Object.getOwnPropertyNames(globalThis)').filter(
  (name) => /^[A-Z]/.test(name) && !['Date', 'Infinity', 'NaN'].includes(name),
);

/** Node 20 updates every storage that was ever used for each new promise, until the storage is disabled. */
const storagesInUse = new Set();
for (const method of ['run', 'enterWith']) {
  const original = AsyncLocalStorage.prototype[method];
  AsyncLocalStorage.prototype[method] = function (...args) {
    storagesInUse.add(this);
    return original.apply(this, args);
  };
}

/** What the spec files of one worker share: TypeScript, loaded outside the sandbox, and the files that it has parsed. */
const shared = { require: createRequire(import.meta.url), parsedFiles: new Map() };

export default class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    // Each read of a global goes through a proxy of jest's. A constant of the same name is found first, at no cost.
    runInContext(`const { ${builtIns.join(', ')} } = globalThis;`, this.context);
    // It is a function, since jest empties the objects that it finds on the sandbox's global.
    this.global.sharedInWorker = () => shared;
  }

  async teardown() {
    for (const storage of storagesInUse) storage.disable();
    storagesInUse.clear();
    await super.teardown();
  }
}
