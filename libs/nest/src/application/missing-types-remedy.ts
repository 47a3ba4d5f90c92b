const library = 'nestjs-method-validation';

const forBuilds =
  `run \`${library} init\`, which adds the step to the Nest CLI, webpack or rspack, and build again. ` +
  `With plain tsc or with swc, run \`${library} types\` after each build instead`;

/**
 * Advice on how to supply the table in this kind of process. The advice for builds is added under a test runner too,
 * because a child process inherits the runner's environment variable.
 */
export function howToSupplyTypes(): string {
  const { env, argv, execArgv } = process;
  if (env.JEST_WORKER_ID) {
    const transform = `'declared-types\\\\.ts$': '${library}/jest'`;
    return `Make ${transform} the first "transform" in this test's jest configuration. Outside jest, ${forBuilds}`;
  }
  if (env.VITEST) {
    const plugin = `declaredTypesPlugin() from ${library}/vite`;
    return `Add ${plugin} to "plugins" in this test's Vitest configuration. Outside Vitest, ${forBuilds}`;
  }
  const runsSources =
    /\.[cm]?tsx?$/.test(argv[1] ?? '') ||
    Symbol.for('ts-node.register.instance') in process ||
    execArgv.some((flag) => /(^|[\\/=])(tsx|ts-node)($|[\\/])/.test(flag));
  if (!runsSources) return `For a compiled application, ${forBuilds}`;
  return `Add \`-r ${library}/register\` to the command that runs this script, before the script's name`;
}

/**
 * Advice for a class that is missing from the table. The build step has run, so it is out of date or cannot see the
 * class.
 */
export const howToListClass =
  'Export the class from a file that the application imports and its tsconfig file includes, and build again. ' +
  `With plain tsc or with swc, then run \`${library} types\``;
