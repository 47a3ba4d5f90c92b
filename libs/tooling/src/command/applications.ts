import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SetUpError } from '../compiler/set-up.error.js';
import { ts } from '../compiler/typescript.js';

/** A tool that builds an application. Paths are absolute. */
export type Builder =
  /**
   * `pluginsPath` is the path of keys to the list of plugins in nest-cli.json. A project's own list replaces the shared
   * one.
   */
  | { readonly kind: 'nest-tsc'; readonly config: string; readonly pluginsPath: readonly string[] }
  | { readonly kind: 'nest-bundler' | 'bundler'; readonly name: string; readonly config: string }
  | { readonly kind: 'nest-swc' | 'unknown' };

export interface ApplicationFolder {
  /** The folder in which the application is built and tested. In Nest's monorepos all applications share it. */
  readonly workspace: string;
  readonly root: string;
  readonly sourceRoot: string;
  readonly builders: readonly Builder[];
}

interface NestCompilerOptions {
  readonly builder?: string | { readonly type: string; readonly options?: { readonly configPath?: string } };
  readonly webpack?: boolean;
  readonly webpackConfigPath?: string;
  readonly plugins?: unknown;
}

interface NestProject {
  readonly type?: string;
  readonly root?: string;
  readonly sourceRoot?: string;
  readonly compilerOptions?: NestCompilerOptions;
  readonly projects?: Readonly<Record<string, NestProject>>;
}

/** The applications of nest-cli.json, the one in `src`, or those of a workspace such as Nx's. */
export function applicationsIn(folder: string): ApplicationFolder[] {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const isOneProject = has('nest-cli.json') || (has('src') && !has('nx.json'));
  const roots = isOneProject ? [] : applicationRootsBeneath(resolve(folder));
  return (roots.length > 0 ? roots : [resolve(folder)]).flatMap((root) =>
    existsSync(join(root, 'nest-cli.json')) ? nestApplicationsIn(root) : [plainApplicationIn(root)],
  );
}

export function scriptsIn(folder: string): string[] {
  const path = join(folder, 'package.json');
  return existsSync(path) ? Object.values(readJson<{ scripts?: Record<string, string> }>(path).scripts ?? {}) : [];
}

function applicationRootsBeneath(folder: string): string[] {
  return ts.sys
    .readDirectory(folder, ['.ts'], ['**/node_modules', '**/dist'], ['**/src/main.ts'])
    .filter((main) => /['"](@nestjs\/core|nest-commander)['"]/.test(ts.sys.readFile(main) ?? ''))
    .map((main) => resolve(dirname(main), '..'));
}

function plainApplicationIn(root: string): ApplicationFolder {
  const bundlers = ['webpack', 'rspack'].flatMap((name) =>
    ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts']
      .map((extension) => join(root, `${name}.config.${extension}`))
      .filter((config) => existsSync(config))
      .map((config): Builder => ({ kind: 'bundler', name, config })),
  );
  const builders = bundlers.length > 0 ? bundlers : [{ kind: 'unknown' } as const];
  return { workspace: root, root, sourceRoot: join(root, 'src'), builders };
}

function nestApplicationsIn(workspace: string): ApplicationFolder[] {
  const config = join(workspace, 'nest-cli.json');
  const shared = readJson<NestProject>(config);
  const listed = Object.entries(shared.projects ?? {}).filter(([, { type }]) => type === 'application');
  if (listed.length === 0) listed.push(['', shared]);
  const flags = scriptsIn(workspace).flatMap(builderFlagsIn);
  return listed.map(([name, project]) => {
    const owner = name && project.compilerOptions?.plugins ? ['projects', name] : [];
    const builderOf = (overrides: NestCompilerOptions): Builder => {
      const options = { ...shared.compilerOptions, ...project.compilerOptions, ...overrides };
      const { builder = 'tsc', webpack, webpackConfigPath } = options;
      const { type, options: { configPath = undefined } = {} } =
        typeof builder === 'string' ? { type: builder } : builder;
      const tool = webpack ? 'webpack' : type;
      if (tool === 'swc') return { kind: 'nest-swc' };
      if (tool === 'tsc') return { kind: 'nest-tsc', config, pluginsPath: [...owner, 'compilerOptions', 'plugins'] };
      const named = (tool === 'webpack' ? webpackConfigPath : undefined) ?? (tool === type ? configPath : undefined);
      return { kind: 'nest-bundler', name: tool, config: resolve(workspace, named ?? `${tool}.config.js`) };
    };
    return {
      workspace,
      root: resolve(workspace, project.root ?? '.'),
      sourceRoot: resolve(workspace, project.sourceRoot ?? shared.sourceRoot ?? 'src'),
      builders: [{}, ...flags].map(builderOf),
    };
  });
}

/** A script such as `nest build --webpack` uses another builder than nest-cli.json names. */
function builderFlagsIn(script: string): NestCompilerOptions[] {
  return [...script.matchAll(/\bnest (?:build|start)\b[^&|;]*/g)].map(([command]) => {
    const builder = /\s(?:-b|--builder)[ =](\w+)/.exec(command)?.[1];
    const webpackConfigPath = /\s--webpackPath[ =]["']?([^\s"']+)/.exec(command)?.[1];
    return {
      ...(builder && { builder }),
      ...(/\s--webpack(\s|$)/.test(command) && { webpack: true }),
      ...(webpackConfigPath && { webpackConfigPath }),
    };
  });
}

function readJson<T>(path: string): T {
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) throw new SetUpError(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`);
  return config as T;
}
