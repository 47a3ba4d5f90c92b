import type { Block, Step, TestStep } from '../plan/plan.js';
import type { CheckedType } from '../shared/value-types.js';

/** The tests of a present scalar, where its block has no other work and no conditions. */
export interface ScalarTests {
  /** The type to check. Its test is not in `tests`, since calling it would cost more than doing it inline. */
  readonly type: CheckedType | undefined;
  readonly tests: readonly TestStep['test'][];
}

const primitiveTypes: readonly unknown[] = ['string', 'number', 'integer', 'boolean'];

export function scalarTestsOf({ steps, late }: Block): ScalarTests | undefined {
  const isPlain = (step: Step): step is TestStep => step.kind === 'test' && step.when === undefined;
  if (late.length > 0 || !steps.every(isPlain)) return undefined;
  const typed = steps.find(({ type }) => primitiveTypes.includes(type));
  return {
    type: typed?.type,
    tests: steps.filter((step) => step !== typed && !step.onlyOnNull).map(({ test }) => test),
  };
}

/** True only for a valid scalar, which is the commonest case and needs none of a run's bookkeeping. */
export function passesAsScalar({ type, tests }: ScalarTests, value: unknown): boolean {
  if (!isScalarOf(type, value)) return false;
  for (let index = 0; index < tests.length; index++) if (!(tests[index] as TestStep['test'])(value)) return false;
  return true;
}

function isScalarOf(type: CheckedType | undefined, value: unknown): boolean {
  if (type === 'string') return typeof value === 'string';
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'number') return Number.isFinite(value);
  return type === 'boolean' ? typeof value === 'boolean' : typeof value !== 'object' && value !== undefined;
}
