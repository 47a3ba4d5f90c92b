// Jest reads every module from the disk again for each spec file. With this runtime, a worker reads it once.
const { default: Runtime } = require('jest-runtime');

/** Jest clears its map of sources after each spec file. */
class LastingSources extends Map {
  clear() {}
}

const sources = new LastingSources();

module.exports = class extends Runtime {
  constructor(config, environment, resolver, transformer, ownSources, coverage, testPath, run) {
    const mayChange = run.watch || run.watchAll;
    super(config, environment, resolver, transformer, mayChange ? ownSources : sources, coverage, testPath, run);
  }
};
