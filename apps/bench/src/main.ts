// Prints the tables of docs/performance.md and docs/reliability.md. Arguments choose sections, `--case` and `--with` choose
// among their cases and contenders, and `--chart` redraws the chart.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { fileURLToPath } from 'node:url';
import { chart } from './chart.js';
import { runChild } from './child.js';
import { contenders } from './contenders/index.js';
import { formats } from './everyday/formats.js';
import { limitCases, memoryCapMb } from './limits/cases.js';
import { median, type Row } from './measure.js';
import { figure, printTable } from './table.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { case: { type: 'string' }, with: { type: 'string' }, chart: { type: 'boolean' } },
});

/** The names that a comma-separated option picks, or all without it. */
function pick(names: readonly string[], list: string | undefined): string[] {
  const picked = list?.split(',') ?? names;
  const unknown = picked.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new Error(`There is no "${unknown}". Choose from ${names.join(', ')}.`);
  return names.filter((name) => picked.includes(name));
}

const callCases: Record<string, string> = {
  method: '3 scalar arguments',
  flat: 'flat DTO',
  order: 'order, 20 lines',
  invalid: 'with 3 violations',
  shapes: 'order, after other shapes',
  tree: 'tree of 40',
  lines10k: '10,000 lines',
  lines100k: '100,000 lines',
};

const serviceCases: Record<string, string> = {
  async: 'an async method with one injected async validator',
  refused: 'a refused async call',
  result: 'a checked async result',
  batch: 'a batch validator over 1,000 lines',
  bound: 'a tree of 40, bound and validated',
};

const servers = ['no validation', 'ours', 'ours with the request context', 'validationPipeOptions', 'ValidationPipe'];

const at = (row: Row, name: string): number => row[name] as number;

function comparison(label: string, without: number, withOurs: number): string[] {
  return [label, figure(without), figure(withOurs), `${figure(withOurs / without)}×`];
}

/** Alternates two runs several times, and gives the medians of each. */
function alternate(times: number, runs: readonly (() => Row)[]): Row[] {
  const samples = Array.from({ length: times }, () => runs.map((run) => run()));
  return runs.map((_, index) => {
    const rows = samples.map((sample) => sample[index] as Row);
    return Object.fromEntries(
      Object.keys(rows[0] as Row).map((name) => [name, median(rows.map((row) => at(row, name)))]),
    );
  });
}

const sections: Record<string, () => void> = {
  calls() {
    const names = pick(Object.keys(contenders), options.with && `hand-written,${options.with}`);
    const cases = pick(Object.keys(callCases), options.case);
    runChild('cases/calls.js', ['agreement', ...names]);
    const rows = cases.map((name) => runChild<Row>('cases/calls.js', [name, ...names], ['--max-old-space-size=6144']));
    const cell = (row: Row, name: string): string =>
      `${figure(at(row, name))} (${figure(at(row, name) / at(row, 'hand-written'))}×)`;
    printTable(
      'Nanoseconds per call (and against hand-written)',
      ['', ...cases.map((name) => callCases[name] as string)],
      names.map((name) => [name, ...rows.map((row) => cell(row, name))]),
    );
    const order = rows[cases.indexOf('order')];
    if (!options.chart || !order) return;
    const svg = chart('A valid order of 20 lines: time per call, logarithmic (less is faster)', order);
    writeFileSync(new URL('../../../docs/images/performance.svg', import.meta.url), svg);
  },
  everyday() {
    const names = pick(['ours', 'compiled zod', 'arktype', 'zod'], options.with && `ours,${options.with}`);
    const [row] = alternate(3, [() => runChild<Row>('cases/everyday.js', names)]) as [Row];
    printTable(
      'An everyday body, bound and checked',
      ['', 'ns', 'ours takes'],
      names.map((name) => [name, figure(at(row, name)), `${figure(at(row, 'ours') / at(row, name))}×`]),
    );
  },
  formats() {
    const rows = pick(Object.keys(formats), options.case).map((name) => {
      const { ours = NaN, ...peers } = runChild<Row>('cases/formats.js', [name]);
      const [peer, time] = Object.entries(peers).toSorted(([, a], [, b]) => a - b)[0] as [string, number];
      return [name, figure(ours), peer, figure(time), `${figure(ours / time)}×`];
    });
    printTable('Nanoseconds for one valid string', ['', 'ours', 'fastest peer', 'its time', 'ratio'], rows);
  },
  services() {
    const rows = pick(Object.keys(serviceCases), options.case).map((name) => {
      const row = runChild<Row>('cases/services.js', [name]);
      const ratio = `${figure(at(row, 'ours') / at(row, 'by hand'))}×`;
      return [serviceCases[name] as string, ...Object.values(row).map(figure), ratio];
    });
    printTable('Nanoseconds per call of a service', ['', 'by hand', 'ours', 'ratio'], rows);
  },
  results() {
    const labels = { flat: 'flat entity', plain: 'order, plain objects', entities: 'order, entities' };
    const rows = pick(Object.keys(labels), options.case).flatMap((name) =>
      Object.entries(runChild<Record<string, Row>>('cases/results.js', [name])).map(([way, row]) => [
        `${way}: ${labels[name as keyof typeof labels]}`,
        ...Object.values(row).map(figure),
        `${figure(at(row, 'ours') / at(row, 'zod'))}×`,
      ]),
    );
    printTable('Nanoseconds to check and strip a result', ['', 'ours', 'zod', 'compiled zod', 'ours to zod'], rows);
  },
  features() {
    const rows = Object.entries(runChild<Record<string, Row>>('cases/features.js'));
    printTable(
      'Nanoseconds for 20 lines',
      ['With', 'compiled', 'interpreted'],
      rows.map(([name, row]) => [name, ...Object.values(row).map(figure)]),
    );
  },
  crowded() {
    const counts = [0, 2000];
    const rows = alternate(
      5,
      counts.map((count) => () => runChild<Row>('cases/crowded.js', [String(count)])),
    );
    printTable(
      'The order among other classes, ns',
      ['Other classes', 'hand-written', 'ours'],
      rows.map((row, index) => [figure(counts[index] as number), ...Object.values(row).map(figure)]),
    );
  },
  memory() {
    const row = runChild<Row>('cases/memory.js', [], ['--min-semi-space-size=256', '--max-semi-space-size=256']);
    printTable('Bytes allocated by one call, the measurement included', Object.keys(row), [
      Object.values(row).map(figure),
    ]);
  },
  http() {
    const names = pick(servers, options.with && `no validation,${options.with}`);
    // Two processes of one server can differ by more than two servers do, so each run starts its own.
    const runs = Array.from({ length: 9 }, () => runChild<Row[]>('cases/http.js', names));
    const percent = (share: number): string => String(Math.round(100 * share));
    printTable(
      'POST of the order on Fastify',
      ['', 'requests/s', 'share', 'range'],
      names.map((name, index) => {
        const all = (figure: string): number[] => runs.map((run) => at(run[index] as Row, figure));
        const shares = all('share');
        const range = `${percent(Math.min(...shares))} to ${percent(Math.max(...shares))}%`;
        return [name, figure(median(all('rate'))), `${percent(median(shares))}%`, range];
      }),
    );
  },
  'start-up'() {
    const [plain, validated] = alternate(
      21,
      ['plain', 'validated'].map((kind) => () => runChild<Row>('cases/start-up.js', [kind])),
    ) as [Row, Row];
    const line = (label: string, name: string): string[] => comparison(label, at(plain, name), at(validated, name));
    printTable(
      'Start-up with 500 providers, ms',
      ['', 'undecorated', 'validated', 'ratio'],
      [line('from the start of the process', 'process'), line('after Nest is loaded', 'afterNestLoaded')],
    );
  },
  'pipe-start-up'() {
    const kinds = ['ValidationPipe', 'validationPipeOptions'];
    const [pipe, ours] = alternate(
      9,
      kinds.map((kind) => () => runChild<Row>('cases/pipe-start-up.js', [kind])),
    ) as [Row, Row];
    printTable(
      'Start-up with 1,000 handlers, ms',
      ['', ...kinds, 'ratio'],
      [
        comparison('from the start of the process', at(pipe, 'process'), at(ours, 'process')),
        comparison('after the classes are declared', at(pipe, 'afterDeclaring'), at(ours, 'afterDeclaring')),
      ],
    );
  },
  'declared-types'() {
    const inPackage = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
    const command = inPackage('../../../dist/esm/tooling/src/bin.js');
    execFileSync(process.execPath, [command, 'types', '--project', inPackage('../tsconfig.json')]);
    const [calls] = alternate(5, [() => runChild<Row>('declared-types/calls.js')]) as [Row];
    const [plain, typed] = alternate(
      7,
      ['plain', 'plugin'].map((kind) => () => runChild<Row>('declared-types/build.js', [kind])),
    ) as [Row, Row];
    printTable(
      'Declared types',
      ['', 'without', 'with', 'ratio'],
      [
        comparison('a call with the order, ns', at(calls, 'decorators'), at(calls, 'declared types')),
        comparison('nest build, ms', at(plain, 'ms'), at(typed, 'ms')),
      ],
    );
    const [prisma] = alternate(3, [() => runChild<Row>('declared-types/prisma.js')]) as [Row];
    printTable(
      'Generated types',
      ['', 'types', 'ms'],
      [['the step on a Prisma schema of 30 models', figure(at(prisma, 'types')), figure(at(prisma, 'ms'))]],
    );
  },
  limits() {
    const rows = Object.keys(limitCases).map((name) => {
      const runs = [0.1, 1].map((scale) =>
        runChild<Row>('limits/run.js', [name, String(scale)], [`--max-old-space-size=${memoryCapMb}`, '--expose-gc']),
      );
      return [name, ...runs.map((run) => figure(at(run, 'ms'))), ...runs.map((run) => figure(at(run, 'megabytes')))];
    });
    printTable('Limits', ['Input', 'ms at a tenth', 'ms', 'MB at a tenth', 'MB'], rows);
  },
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of pick(Object.keys(sections), positionals.join() || undefined)) sections[name]?.();
