// Jest compiles every module anew for each spec file. Importing this file makes a worker compile each of them once.
import vm from 'node:vm';

const compiled = new Map();

function cachedDataOf(name, source) {
  const known = compiled.get(name);
  return known?.source === source ? known.cachedData : undefined;
}

/** In cached code, Node 20 does not find the loader that jest has given for `import()`. */
const isCacheable = (source) => !/\bimport\s*\(/.test(source);

const { compileFunction, SourceTextModule } = vm;

vm.SourceTextModule = class extends SourceTextModule {
  constructor(source, options) {
    const cachedData = cachedDataOf(options.identifier, source);
    super(source, { ...options, cachedData });
    if (cachedData || !isCacheable(source)) return;
    compiled.set(options.identifier, { source, cachedData: this.createCachedData() });
  }
};

vm.compileFunction = (source, parameters, options) => {
  const cachedData = cachedDataOf(options.filename, source);
  const produceCachedData = !cachedData && isCacheable(source);
  const result = compileFunction(source, parameters, { ...options, cachedData, produceCachedData });
  if (produceCachedData) compiled.set(options.filename, { source, cachedData: result.cachedData });
  return result;
};
