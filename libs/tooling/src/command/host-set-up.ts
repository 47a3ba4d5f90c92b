import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { packageName } from '../compiler/table-file.js';
import { valueAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { ConfigFile } from './config-file.js';
import type { NestApplication } from './nest-workspace.js';

const loaderRule = `{ test: /declared-types\\.ts$/, enforce: 'post', loader: '${packageName}/plugin' }`;

/** Adds the table's step to each tool that compiles a project. What it cannot edit safely, it leaves to the user. */
export class HostSetUp {
  readonly done: string[] = [];
  readonly toDo: string[] = [];

  constructor(private readonly folder: string) {}

  addToBuilders(applications: readonly NestApplication[]): void {
    const builders = new Set(applications.map(({ builder }) => builder));
    const plain = applications.filter(({ builder }) => builder === 'tsc');
    for (const path of new Map(plain.map(({ pluginsPath }) => [pluginsPath.join(), pluginsPath])).values()) {
      const file = new ConfigFile(join(this.folder, 'nest-cli.json'));
      const [root] = file.objects;
      if (
        path
          .reduce((owner, key) => valueAt(owner, key), root as ReturnType<typeof valueAt>)
          ?.getText()
          .includes(packageName)
      )
        continue;
      this.record(file, !!root && file.addToList(root, path, `"${packageName}"`), `the plugin "${packageName}"`);
    }
    for (const bundler of ['rspack', 'webpack']) if (builders.has(bundler)) this.addLoader(bundler);
    if (builders.has('swc') || builders.has(undefined)) {
      this.toDo.push(`Run "${packageName} types" after each build.`);
    }
    if (builders.has('swc')) this.toDo.push(`Start with: nest start --exec "${packageName} types && node"`);
  }

  addToTestRunners(applications: readonly NestApplication[]): void {
    const roots = ['.', ...applications.map(({ root }) => root)];
    const folders = new Set(roots.flatMap((root) => [join(this.folder, root), join(this.folder, root, 'test')]));
    for (const folder of [...folders].filter((path) => existsSync(path))) {
      for (const name of readdirSync(folder)) {
        const isVite = /^vite(st)?\b.*\bconfig\b.*\.[cm]?[jt]s$/.test(name);
        if (!isVite && !/^(jest\b.*\bconfig\b.*\.[cm]?[jt]s|jest\b.*\.json|package\.json)$/.test(name)) continue;
        const file = new ConfigFile(join(folder, name));
        if (file.text.includes(`${packageName}/${isVite ? 'vite' : 'jest'}`)) continue;
        if (isVite) this.addVitePlugin(file);
        else this.addJestTransformer(file);
      }
    }
  }

  private addLoader(bundler: string): void {
    const name = `${bundler}.config.js`;
    const [existing, manifest, nestCli] = [name, 'package.json', 'nest-cli.json'].map((file) =>
      ts.sys.readFile(join(this.folder, file)),
    );
    if (existing?.includes(`${packageName}/plugin`)) return;
    if (existing !== undefined || /"(webpackC|c)onfigPath"/.test(nestCli ?? '')) {
      this.toDo.push(`Add this to module.rules in your ${bundler} configuration: ${loaderRule}`);
      return;
    }
    const isEsm = (JSON.parse(manifest ?? '{}') as { type?: string }).type === 'module';
    const rules = `    rules: [\n      ...options.module.rules,\n      ${loaderRule},\n    ],`;
    const config = `(options) => ({\n  ...options,\n  module: {\n    ...options.module,\n${rules}\n  },\n});\n`;
    writeFileSync(join(this.folder, name), `${isEsm ? 'export default' : 'module.exports ='} ${config}`);
    this.done.push(`Wrote ${name}, with the loader.`);
  }

  private addVitePlugin(file: ConfigFile): void {
    const config = file.objects.find((object) => valueAt(object, 'test') ?? valueAt(object, 'plugins'));
    const isModule = /^export default\b/m.test(file.text);
    file.addImport(`import { declaredTypesPlugin } from '${packageName}/vite';`);
    const isAdded = isModule && !!config && file.addToList(config, ['plugins'], 'declaredTypesPlugin()');
    this.record(file, isAdded, `declaredTypesPlugin() from ${packageName}/vite`);
  }

  private addJestTransformer(file: ConfigFile): void {
    const configs = file.path.endsWith('package.json') ? [valueAt(file.objects[0], 'jest')] : file.objects;
    if (configs.length > 0 && !configs[0]) return;
    const entry = `"declared-types\\\\.ts$": "${packageName}/jest"`;
    const transforms = configs
      .flatMap((config) => valueAt(config, 'transform') ?? [])
      .filter(ts.isObjectLiteralExpression);
    for (const transform of transforms) file.prepend(transform, file.isJson ? entry : entry.replaceAll('"', "'"));
    this.record(file, transforms.length > 0, `${entry} as the first "transform"`);
  }

  private record(file: ConfigFile, isEdited: boolean, what: string): void {
    const name = relative(this.folder, file.path);
    if (isEdited) file.save();
    if (isEdited) this.done.push(`Added to ${name}: ${what}`);
    else this.toDo.push(`Add to ${name}: ${what}`);
  }
}
