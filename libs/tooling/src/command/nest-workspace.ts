import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SetUpError } from '../compiler/set-up.error.js';
import { ts } from '../compiler/typescript.js';

interface NestProject {
  readonly type?: string;
  readonly root?: string;
  readonly sourceRoot?: string;
  readonly compilerOptions?: {
    readonly builder?: string | { readonly type: string };
    readonly webpack?: boolean;
    readonly plugins?: unknown;
  };
  readonly projects?: Readonly<Record<string, NestProject>>;
}

export interface NestApplication {
  readonly root: string;
  readonly sourceRoot: string;
  /** Undefined without the Nest CLI. */
  readonly builder: string | undefined;
  /** Where nest-cli.json holds its plugins. A project's own list replaces the shared one. */
  readonly pluginsPath: readonly string[];
}

/** The applications that nest-cli.json describes, or the one in `src`. */
export function applicationsIn(folder: string): NestApplication[] {
  const path = join(folder, 'nest-cli.json');
  const shared = ['compilerOptions', 'plugins'];
  if (!existsSync(path)) return [{ root: '.', sourceRoot: 'src', builder: undefined, pluginsPath: shared }];
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) throw new SetUpError(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`);
  const workspace = config as NestProject;
  const listed = Object.entries(workspace.projects ?? {}).filter(([, { type }]) => type === 'application');
  if (listed.length === 0) listed.push(['', workspace]);
  return listed.map(([name, project]) => {
    const { builder, webpack } = { ...workspace.compilerOptions, ...project.compilerOptions };
    return {
      root: project.root ?? '.',
      sourceRoot: project.sourceRoot ?? workspace.sourceRoot ?? 'src',
      builder: webpack ? 'webpack' : typeof builder === 'object' ? builder.type : (builder ?? 'tsc'),
      pluginsPath: name && project.compilerOptions?.plugins ? ['projects', name, ...shared] : shared,
    };
  });
}
