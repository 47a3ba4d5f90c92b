import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, it, jest } from '@jest/globals';
import { setTimeout } from 'node:timers/promises';
import { nestNew, type TypedProject } from './typed-project.js';
import { checkout, minutes, Workspace } from './workspace.js';

jest.setTimeout(10 * minutes);

const [readme, gettingStarted] = ['README.md', 'docs/getting-started.md'].map((path) =>
  readFileSync(join(checkout, path), 'utf8'),
);
const workspace = new Workspace();
let project: TypedProject;
let port: number;

beforeAll(async () => {
  const tarball = workspace.pack();
  expect(readme).toContain(`/${basename(tarball)}\n`);
  project = nestNew(workspace, tarball);
  port = await freePort();
  replace('src/main.ts', 'process.env.PORT ?? 3000', `${port}, '127.0.0.1'`);
});
afterAll(() => workspace.remove());

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

function replace(path: string, before: string, after: string) {
  expect(project.read(path)).toContain(before);
  project.write(path, project.read(path).replace(before, after));
}

/** Writes the page's files and applies its diffs, each of which names its file in a comment. */
function follow(page: string) {
  for (const [, kind, path, text] of page.matchAll(/```(ts file|diff)\n\/\/ (\S+)\n([^]*?)```/g)) {
    if (kind === 'ts file') project.write(path, text);
    else
      for (const [, before, after] of text.matchAll(/(?:^-(.*)\n)?^\+(.*)/gm)) {
        if (before) replace(path, before, after);
        else project.write(path, `${after}\n${project.read(path)}`);
      }
  }
}

/** Starts the project, which must answer each `curl` of the page as printed, and keep its own route. */
async function expectAnswersOf(page: string) {
  const calls = [...page.matchAll(/^\$ curl 127\.0\.0\.1:3000(\S+) --json '(.*)'\n(.*)/gm)];
  expect(calls).not.toEqual([]);
  await project.watch('npm start', async (printed) => {
    await printed('successfully started');
    const url = `http://127.0.0.1:${port}`;
    // Nest prints that line before it listens.
    for (
      let tries = 0;
      tries < 600 && !(await fetch(url, { headers: { connection: 'close' } }).catch(() => false));
      tries++
    )
      await setTimeout(100);
    for (const [, path, body, answer] of calls) {
      const headers = { 'content-type': 'application/json', connection: 'close' };
      expect(await (await fetch(url + path, { method: 'POST', headers, body })).text()).toBe(answer);
    }
    expect(await (await fetch(url, { headers: { connection: 'close' } })).text()).toBe('Hello World!');
  });
}

it("the README's module works in a new project", async () => {
  project.run(/`npx (nest generate .*?)`/.exec(readme)![1]);
  follow(readme);
  await expectAnswersOf(readme);
});

it('the getting-started page goes on from there, to a test that passes', async () => {
  follow(gettingStarted);
  await expectAnswersOf(gettingStarted);
  expect(project.run('npm test')).toMatch(/Test Files +2 passed/);
});
