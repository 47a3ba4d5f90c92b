/** Figures by contender. */
export type Row = Record<string, number>;

export interface Subject {
  readonly name: string;
  /** Its result is added up, so that no work can be optimised away. */
  readonly work: (input: never) => number | Promise<number>;
  /** Each call is awaited before the next. */
  readonly isAsync?: boolean;
  /** In place of the inputs that the others get. */
  readonly inputs?: readonly unknown[];
}

const rounds = 15;
const roundMs = 25;
const warmUpMs = 400;
/** A subject whose single call outlasts a round sits the later rounds out, once it has had this time and enough turns. */
const budgetMs = 1500;
const fewestRounds = 3;

type Loop = (work: Subject['work'], inputs: readonly unknown[], from: number, to: number) => unknown;

let loops = 0;

/** A loop of its own for each subject: a shared one would call all but the first through a slower call site. */
function freshLoop(isAsync: boolean): Loop {
  return new Function(`return ${isAsync ? 'async ' : ''}(work, inputs, from, to) => {
    let sum = ${loops++};
    for (let i = from; i < to; i++) sum += ${isAsync ? 'await ' : ''}work(inputs[i % inputs.length]);
    return sum;
  }`)() as Loop;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] as number;
}

interface Timer {
  readonly name: string;
  readonly samples: readonly number[];
  takeTurn(): Promise<void>;
}

async function warmedUp({
  name,
  work,
  isAsync = false,
  inputs,
}: Subject & Required<Pick<Subject, 'inputs'>>): Promise<Timer> {
  const loop = freshLoop(isAsync);
  // A slow subject makes few calls in a round, so each round goes on where the last one stopped.
  let next = 0;
  const time = async (calls: number): Promise<number> => {
    const start = performance.now();
    await loop(work, inputs, next, next + calls);
    next = (next + calls) % inputs.length;
    return performance.now() - start;
  };
  let calls = 1;
  for (let spent = 0; spent < warmUpMs;) {
    const took = await time(calls);
    spent += took;
    calls = Math.max(1, Math.min(calls * 4, Math.round((calls * roundMs) / took)));
  }
  const samples: number[] = [];
  let spent = 0;
  const takeTurn = async (): Promise<void> => {
    if (spent > budgetMs && samples.length >= fewestRounds) return;
    const took = await time(calls);
    spent += took;
    samples.push((took * 1e6) / calls);
  };
  return { name, samples, takeTurn };
}

/** The median nanoseconds per call of each subject, over rounds in which the subjects take turns. */
export async function measure(subjects: readonly Subject[], inputs: readonly unknown[]): Promise<Row> {
  const timers = [];
  for (const subject of subjects) timers.push(await warmedUp({ ...subject, inputs: subject.inputs ?? inputs }));
  for (let round = 0; round < rounds; round++) {
    for (const timer of round % 2 === 0 ? timers : timers.toReversed()) await timer.takeTurn();
  }
  return Object.fromEntries(timers.map(({ name, samples }) => [name, median(samples)]));
}
