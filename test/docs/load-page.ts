import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { codeOf } from './pages.js';

/** Runs the page's own samples, and gives what they export. */
export async function loadPage(path: string) {
  const { outputText } = ts.transpileModule(codeOf(readFileSync(path, 'utf8')), {
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2023,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  });
  const modules = new Map();
  for (const [, name] of outputText.matchAll(/require\("(.+?)"\)/g)) {
    const module = await import(name);
    modules.set(name, { ...module.default, ...module });
  }
  const exports: Record<string, any> = {};
  new Function('require', 'exports', outputText)((name: string) => modules.get(name), exports);
  return exports;
}
