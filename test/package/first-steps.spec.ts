import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it, jest } from '@jest/globals';
import { asSent, curl, guidePages, type Step, stepsOf } from '../docs/guide-steps.js';
import { nestNew, TypedProject } from './typed-project.js';
import { checkout, minutes, Workspace } from './workspace.js';

jest.setTimeout(15 * minutes);

const readme = readFileSync(join(checkout, 'README.md'), 'utf8');
const readmeSection = (title: string) => readme.split(/^## /m).find((text) => text.startsWith(`${title}\n`))!;
const quietly = '--ignore-scripts --no-audit --no-fund --prefer-offline';

const workspace = new Workspace();
const ports = new Map<string, number>();
let project: TypedProject;

const withFreePorts = (text: string) => text.replace(/\b300\d\b/g, (port) => String(ports.get(port)));

beforeAll(async () => {
  for (const port of ['3000', '3001', '3002', '3003']) ports.set(port, await freePort());
  workspace.pack();
  project = nestNew(workspace, '');
  const main = project.read('src/main.ts');
  expect(main).toContain('process.env.PORT ?? 3000');
  project.write('src/main.ts', main.replace('process.env.PORT ?? 3000', withFreePorts("3000, '127.0.0.1'")));

  // The workspace stands for the clone, and `pack` has done the first command.
  const [pack, ...install] = stepsOf(readmeSection('Install').replaceAll('/path/to/clone', workspace.root));
  expect(pack).toEqual({ kind: 'set-up', command: `(cd ${workspace.root} && npm ci && npm pack)` });
  follow(install);
});
afterAll(() => workspace.remove());

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

/** Runs the set-up commands, and makes the edits that stay. */
function follow(steps: Step[]) {
  for (const step of steps) {
    if (step.kind === 'set-up') project.run(step.command.replace(/^npm install/, `$& ${quietly}`));
    if (step.kind === 'edit' && !step.isUndone) {
      project.write(step.path, withFreePorts(step.apply(step.isWholeFile ? '' : project.read(step.path))));
    }
  }
}

/** Starts the project, and then each command must print what its page shows. */
async function expectOutputs(steps: Step[]) {
  const commands = steps.filter((step) => step.kind === 'command');
  expect(commands).not.toEqual([]);
  await project.watch('npm start', async (printed) => {
    await printed('successfully started');
    // Nest prints that line before it listens.
    const isListening = () => curl(withFreePorts('curl 127.0.0.1:3000')).then(Boolean, () => false);
    for (let tries = 0; tries < 600 && !(await isListening()); tries++) await setTimeout(100);
    for (const { command, output } of commands) {
      if (command.startsWith('curl')) expect(await curl(withFreePorts(command))).toBe(asSent(output));
      else expect(project.run(command)).toContain(output);
    }
  });
}

it("the README's install survives npm ci where only the project's own files are, as in CI or Docker", () => {
  const elsewhere = new TypedProject(join(workspace.root, 'ci/build/app'));
  for (const name of ['package.json', 'package-lock.json', 'vendor']) {
    cpSync(join(project.folder, name), join(elsewhere.folder, name), { recursive: true });
  }
  expect(project.read('package-lock.json').match(/"file:[^"]*"/g)).toEqual(
    Array(2).fill(expect.stringMatching(/^"file:vendor\//)),
  );
  elsewhere.run(`npm ci --omit=dev ${quietly}`);
  const script = "import('nestjs-method-validation').then(({ Validated }) => console.log(typeof Validated))";
  expect(elsewhere.run(`node -e "${script}"`)).toBe('function\n');
});

it("the README's module works in a new project", async () => {
  project.run(/`npx (nest generate .*?)`/.exec(readme)![1]);
  const steps = stepsOf(readmeSection('Use'));
  follow(steps);
  await expectOutputs(steps);
});

const [firstPage, ...laterPages] = guidePages.map(({ text }) => stepsOf(text));

it("the guide's first page works in that project", async () => {
  follow(firstPage);
  await expectOutputs(firstPage);
});

// test/docs/guide.spec.ts compares every output on the way. This proves the install commands and the real tools.
it("the guide's finished application builds, answers and passes its tests", async () => {
  const steps = laterPages.flat();
  follow(steps);
  const commands = steps.filter((step) => step.kind === 'command');
  await expectOutputs([
    commands.findLast(({ command }) => command.startsWith('node '))!,
    ...commands.filter(({ command }) => /^npm test|\/graphql /.test(command)),
    commands.at(-1)!,
  ]);
});
