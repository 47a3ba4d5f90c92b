import { parseArgs } from 'node:util';
import { SetUpError } from '../compiler/set-up.error.js';

export type Output = Pick<Console, 'log' | 'error'>;

const help = `Usage: nestjs-method-validation <command> [options]

Commands:
  init                 Set declared types up in this application or workspace, and print what is left to do
  types                Write the table of declared types into the build's output. Run it after tsc or swc

Options of types:
  -p, --project FILE   The tsconfig file. Default: each application's own, found from tsconfig.build.json or tsconfig.json
      --out-dir DIR    Where the compiler wrote its output. Default: the project's outDir

Exit codes: 0 done, 1 the types have errors, 2 wrong usage or set-up`;

/** Gives the exit code. */
export async function runCommand(args: string[], output: Output): Promise<number> {
  try {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        help: { type: 'boolean', short: 'h' },
        project: { type: 'string', short: 'p' },
        'out-dir': { type: 'string' },
      },
    });
    if (values.help) {
      output.log(help);
      return 0;
    }
    const command = positionals.join(' ');
    // Loaded late, so that the help needs no TypeScript.
    if (command === 'types') return (await import('./types.js')).writeTypes(values.project, values['out-dir'], output);
    if (command === 'init' && args.length === 1) return (await import('./init.js')).init('.', output);
    throw new SetUpError(args.length > 0 ? `There is no command "${args.join(' ')}".\n\n${help}` : help);
  } catch (error) {
    const isUsage = (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS');
    if (!isUsage && !(error instanceof SetUpError)) throw error;
    output.error((error as Error).message);
    return 2;
  }
}
