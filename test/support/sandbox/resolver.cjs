// An import of `./name.js` means `./name.ts` where that exists. Jest remembers a resolver's answers, but not a mapper's.
const { existsSync } = require('node:fs');
const { resolve } = require('node:path');

module.exports = (name, options) => {
  const source = /^\.\.?\/.*\.js$/.test(name) && resolve(options.basedir, name.replace(/js$/, 'ts'));
  return source && existsSync(source) ? source : options.defaultResolver(name, options);
};
