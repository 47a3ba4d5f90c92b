// Times one kind of call for the contenders that the arguments name.
import { checkAgreement, mutations } from '../agreement.js';
import type { Contender } from '../contenders/contender.js';
import { contenders } from '../contenders/index.js';
import { many, order, orderWithThreeViolations, reservation, tree, user } from '../inputs.js';
import { measure, type Subject } from '../measure.js';

const readProblems =
  'let size = 0; for (const { path, message } of contender.order(input)) size += path.length + message.length; return size;';

const cases: Record<string, () => [body: string, inputs: unknown[]]> = {
  method: () => ['return contender.stock.reserve(input[0], input[1], input[2]);', many(reservation)],
  flat: () => ['return contender.user(input).length;', many(user)],
  order: () => [readProblems, many(order)],
  invalid: () => [readProblems, many(orderWithThreeViolations)],
  shapes: () => [readProblems, many(order)],
  tree: () => ['return contender.tree(input).length;', many(tree)],
  lines10k: () => [readProblems, many((seed) => order(seed, 10_000))],
  lines100k: () => [readProblems, many((seed) => order(seed, 100_000))],
};

const [caseName = '', ...names] = process.argv.slice(2);
const chosen = new Map<string, Contender>();
for (const [name, load] of Object.entries(contenders)) if (names.includes(name)) chosen.set(name, await load());

/** Written out for each contender, so that every call site sees one callee, as it would in an application. */
function subject(name: string, contender: Contender, body: string, inputs: unknown[]): Subject {
  const work = new Function('contender', `return (input) => { ${body} /* ${name} */ };`)(contender) as Subject['work'];
  if (name !== 'class-validator') return { name, work };
  // Its instances are made outside the timing, which for the large orders takes longer than all the rest.
  const few = caseName.startsWith('lines') ? inputs.slice(0, 2) : inputs;
  for (const input of few) work(input as never);
  return { name, work, inputs: few };
}

if (caseName === 'agreement') checkAgreement(chosen);
if (caseName === 'shapes') {
  // Each missing key makes a shape, and V8 reads properties more slowly for good where it has seen more than four.
  const others = JSON.parse(JSON.stringify([...mutations(order(1, 2))])) as unknown[];
  for (const contender of chosen.values()) {
    for (let round = 0; round < 20; round++) for (const other of others) contender.order(other);
  }
}
const [body, inputs] = cases[caseName]?.() ?? ['', []];
const subjects = inputs.length > 0 ? [...chosen].map((entry) => subject(...entry, body, inputs)) : [];
console.log(JSON.stringify(await measure(subjects, inputs)));
