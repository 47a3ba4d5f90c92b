import { afterAll, expect, it } from '@jest/globals';
import { GuideProject } from './guide-project.js';
import { asSent, curl, guidePages, stepsOf } from './guide-steps.js';

const project = new GuideProject();
afterAll(() => project.remove());

async function outputOf(command: string): Promise<string> {
  await project.start();
  const [, script] = /^node dist\/(\w+)\.js$/.exec(command) ?? [];
  if (script) return project.runScript(`${script}.ts`);
  const [, spec] = /^npm test -- (\w+)$/.exec(command) ?? [];
  return spec ? project.runSpec(`${spec}.spec.ts`) : curl(project.localize(command));
}

const inOneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

// Each page goes on from the files of the page before it, so these tests cannot run alone.
it.each(guidePages)(
  '$name prints what it says',
  async ({ text }) => {
    const [shown, real]: string[][] = [[], []];
    let undo = () => {};
    for (const step of stepsOf(text)) {
      if (step.kind === 'edit') {
        const before = project.read(step.path);
        project.write(step.path, step.apply(before));
        if (step.isUndone) undo = () => project.write(step.path, before);
      } else if (step.kind === 'command') {
        shown.push(step.command.startsWith('curl') ? asSent(step.output) : step.output);
        real.push(await outputOf(step.command));
      } else if (step.kind === 'log') {
        shown.push(inOneLine(step.output));
        real.push(inOneLine(project.takeLog()));
      } else if (step.kind === 'start-up') {
        shown.push(inOneLine(step.output));
        real.push(inOneLine(await project.start().then(() => 'It starts.', String)));
        undo();
      }
    }
    expect(shown).not.toEqual([]);
    expect({ outputs: real, restOfLog: project.takeLog() }).toEqual({ outputs: shown, restOfLog: '' });
  },
  300_000,
);

it('runs under the recommended options', () => {
  expect(project.read('src/validation.ts')).toMatch(
    /declaredTypes,\s+strict: '0.3',[^]*unknownProperties: { input: 'reject', results: 'strip' }/,
  );
});

it.each(guidePages.map((page, index) => ({ ...page, next: guidePages[index + 1]?.name })))(
  '$name has one to three caveats, and leads to the next page',
  ({ text, next }) => {
    const caveats = text.split(/^## /m).find((section) => section.startsWith('Watch out for'))!;
    expect([1, 2, 3]).toContain(caveats.match(/^- /gm)!.length);
    expect(/^Next: \[.*\]\((.*)\)$/m.exec(text)?.[1]).toBe(next);
  },
);
