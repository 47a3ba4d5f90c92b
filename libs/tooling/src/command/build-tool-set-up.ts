import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { findNodes, valueAt } from '../compiler/syntax.js';
import { packageName } from '../compiler/table-file.js';
import { ts } from '../compiler/typescript.js';
import { type ApplicationFolder, type Builder, scriptsIn } from './applications.js';
import type { Changes } from './changes.js';
import { ConfigFile } from './config-file.js';

const loader = `${packageName}/plugin`;
const loaderRule = `{ test: /declared-types\\.ts$/, enforce: 'post', loader: '${loader}' }`;

/** The Nest CLI replaces its own `module` with the user's, so the rules that compile TypeScript must be kept. */
const nestBundlerConfig = `(options) => ({
  ...options,
  module: {
    ...options.module,
    rules: [
      ...options.module.rules,
      ${loaderRule},
    ],
  },
});
`;

/**
 * Adds the step that makes the table to each tool that compiles a project. An edit that is not safe goes into `toDo`.
 */
export class BuildToolSetUp {
  readonly toDo = new Set<string>();
  /** The commands that belong in the scripts of package.json. */
  readonly scriptsToDo = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly changes: Changes,
  ) {}

  /** `project` is the application's tsconfig file. */
  addToBuilders({ workspace, builders }: ApplicationFolder, project: string): void {
    const scripts = [...scriptsIn(this.folder), ...scriptsIn(workspace)];
    const types = `${packageName} types`;
    const runsTypes = scripts.some((script) => script.includes(types));
    for (const builder of builders) {
      if (builder.kind === 'nest-tsc') this.addNestPlugin(builder);
      if (builder.kind === 'nest-bundler' || builder.kind === 'bundler') this.addLoader(builder, workspace);
      if (builder.kind === 'nest-swc' && !runsTypes) {
        this.scriptsToDo.add(`With swc, make the build script: nest build && ${types}`);
        this.scriptsToDo.add(`With swc, make the start script: nest start --exec "${types} && node"`);
      }
      if (builder.kind === 'unknown' && !runsTypes) {
        this.scriptsToDo.add(
          `Add to the build script, after tsc or swc: ${types} --project ${relative(this.folder, project)}`,
        );
      }
    }
  }

  addToTestRunners({ workspace, root }: ApplicationFolder): void {
    const folders = new Set([this.folder, workspace, root].flatMap((folder) => [folder, join(folder, 'test')]));
    for (const folder of [...folders].filter(ts.sys.directoryExists)) {
      for (const name of readdirSync(folder)) {
        const isVite = /^vite(st)?\b.*\bconfig\b.*\.[cm]?[jt]s$/.test(name);
        if (!isVite && !/^(jest\b.*\bconfig\b.*\.[cm]?[jt]s|jest\b.*\.json|package\.json)$/.test(name)) continue;
        const file = this.open(join(folder, name));
        if (file.text.includes(`${packageName}/${isVite ? 'vite' : 'jest'}`) || onlyListsProjects(file)) continue;
        if (isVite) this.addVitePlugin(file);
        else this.addJestTransformer(file);
      }
    }
  }

  private addNestPlugin({ config, pluginsPath }: Extract<Builder, { kind: 'nest-tsc' }>): void {
    const file = this.open(config);
    const [root] = file.objects;
    const plugins = pluginsPath.reduce((owner, key) => valueAt(owner, key), root as ReturnType<typeof valueAt>);
    if (plugins?.getText().includes(packageName)) return;
    this.record(file, !!root && file.addToList(root, pluginsPath, `"${packageName}"`), `the plugin "${packageName}"`);
  }

  private addLoader({ kind, name, config }: Extract<Builder, { name: string }>, workspace: string): void {
    const existing = this.changes.read(config);
    const path = relative(this.folder, config);
    if (existing?.includes(loader)) return;
    if (existing === undefined) {
      const isEsmPackage = /"type"\s*:\s*"module"/.test(this.changes.read(join(workspace, 'package.json')) ?? '');
      const isEsm = config.endsWith('.mjs') || (isEsmPackage && !config.endsWith('.cjs'));
      const text = `${isEsm ? 'export default' : 'module.exports ='} ${nestBundlerConfig}`;
      this.changes.write(config, text, `Wrote ${path}, with the loader.`);
    } else if (kind === 'nest-bundler') {
      const advice = `Add the loader to your ${name} configuration, ${path}, and keep Nest's own rules:`;
      this.toDo.add([advice, ...nestBundlerConfig.trim().split('\n')].join('\n    '));
    } else {
      const file = this.open(config);
      const isAdded = !!file.exported && file.addToList(file.exported, ['module', 'rules'], loaderRule);
      this.record(file, isAdded, `the loader, in module.rules: ${loaderRule}`);
    }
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

  private open(path: string): ConfigFile {
    return new ConfigFile(path, this.changes.read(path) ?? '');
  }

  private record(file: ConfigFile, isEdited: boolean, what: string): void {
    const name = relative(this.folder, file.path);
    if (isEdited) this.changes.write(file.path, file.editedText, `Added to ${name}: ${what}`);
    else this.toDo.add(`Add to ${name}: ${what}`);
  }
}

/** Whether a configuration only names other configurations, as the one at the root of a workspace does. */
function onlyListsProjects({ objects }: ConfigFile): boolean {
  const projects = objects.flatMap((object) => valueAt(object, 'projects') ?? []);
  return projects.length > 0 && projects.every((list) => findNodes(list, ts.isObjectLiteralExpression).length === 0);
}
