import type { PathSegment } from '../messages/violation.js';
import type { Block, GuardStep, ObjectStep, PropertyStep, Step } from '../plan/plan.js';
import { call } from './calls.js';
import { branch, choose, holds, runLate, runWithoutValidators } from './control.js';
import type { PreparedCheck, Entry } from '../runtime/entry.js';
import { visitMembers } from './members.js';
import { enterObject, isDirect, rejectUnknownKeys } from './objects.js';
import { passesAsScalar, scalarTestsOf } from './quick-pass.js';
import { checkUnion } from './unions.js';
import { type PathNode, pathNodeAt } from '../runtime/path-node.js';
import type { Executor, Run } from '../runtime/run.js';

/** Runs one step, with the arguments of an `Executor`. Returning true ends the block. */
type StepRunner = (...args: Parameters<Executor>) => unknown;

export function interpretCheck(block: Block, entry: Entry): PreparedCheck {
  const execute = interpret(block);
  return (value, settings, owner = value) => {
    const run = entry.begin(settings, owner);
    try {
      execute(run, value, owner, undefined, entry.key, 0);
      return entry.finish(run);
    } catch (error) {
      run.abort(error);
      throw error;
    }
  };
}

/**
 * Runs a block without generating code. This defines what a plan means, and a test holds generated code to the same
 * results.
 */
export function interpret({ steps, late }: Block): Executor {
  if (late.length === 0 && steps.length > 0 && steps.every(isPlainProperty)) return propertiesRunner(steps);
  // All kinds of step get one object shape, which keeps the loop below fast in V8.
  const runners = steps.map((step, position) => ({
    step,
    position,
    when: step.when,
    test: step.kind === 'test' ? step.test : undefined,
    run: runnerOf(step),
  }));
  const forNull = runners.filter(({ step }) => step.onNull);
  const forValues = runners.filter(({ step }) => !step.onlyOnNull);

  /** True if the block ended early. `sizes` receives the size of the list before each step. */
  const runSteps = (
    run: Run,
    value: unknown,
    owner: unknown,
    parent: PathNode | undefined,
    key: PathSegment | undefined,
    depth: number,
    sizes?: number[],
  ): boolean => {
    const applying = value === undefined || value === null ? forNull : forValues;
    for (let index = 0; index < applying.length; index++) {
      const { position, when, test, run: runStep } = applying[index] as (typeof runners)[number];
      while (sizes !== undefined && sizes.length <= position) sizes.push(run.size);
      if ((when !== undefined && !holds(run, when, owner)) || (test !== undefined && test(value))) continue;
      if (runStep(run, value, owner, parent, key, depth) === true || run.stopped) return true;
    }
    return false;
  };
  if (late.length === 0 && !steps.some((step) => step.kind === 'property')) return runSteps;

  return (run, value, owner, parent, key, depth) => {
    const pathNode = pathNodeAt(parent, key);
    const sizes = late.length > 0 ? [] : undefined;
    if (runSteps(run, value, owner, pathNode, undefined, depth, sizes) || !sizes) return;
    const end = run.size;
    for (const entry of late) {
      runLate(run, entry, value, owner, pathNode, depth, end - (sizes[entry.position] ?? end));
      if (run.stopped) return;
    }
  };
}

/** The function that runs a step. The runner of a test step only handles a failure, since the caller runs the test. */
function runnerOf(step: Step): StepRunner {
  switch (step.kind) {
    case 'test':
      return (run, value, _owner, parent, key) => run.fail(step.rule, value, parent, key) || step.type !== undefined;
    case 'property':
      return propertyRunner(step);
    case 'members': {
      const member = interpret(step.block);
      return (run, value, owner, parent, key, depth) =>
        visitMembers(run, step, member, value, owner, pathNodeAt(parent, key), depth);
    }
    case 'guard':
      return guardRunner(step);
    case 'object':
      return objectRunner(step);
    case 'call':
      return (run, value, owner, parent, key) => call(run, step, value, owner, parent, key);
    case 'unknownKeys':
      return (run, value, _owner, parent, key) => rejectUnknownKeys(run, step, value as object, parent, key);
    case 'branch':
      return (run, value, owner, parent, key, depth) => branch(run, step, value, owner, pathNodeAt(parent, key), depth);
    case 'choose':
      return (run, value, owner, parent, key, depth) => choose(run, step, value, owner, pathNodeAt(parent, key), depth);
    case 'union':
      return (run, value, owner, parent, key, depth) =>
        checkUnion(run, step, value, owner, pathNodeAt(parent, key), depth);
    case 'note':
      return (run, value) => step.note(run, step, value);
    case 'instances':
      return (run, value, owner, parent, key, depth) =>
        step.search(run, step, value, owner, pathNodeAt(parent, key), depth);
  }
}

function guardRunner(step: GuardStep): StepRunner {
  const execute = interpret(step.block);
  return (run, value, owner, parent, key, depth) => {
    const isAbsent = value === undefined || value === null;
    const passes =
      isAbsent || step.tests.every(({ when, test }) => (when !== undefined && !holds(run, when, owner)) || test(value));
    if (passes) execute(run, value, owner, parent, key, depth);
    else runWithoutValidators(run, step, value, owner, pathNodeAt(parent, key), depth);
  };
}

/** A fast path for `enterObject`: an object of the declared class needs none of its look-ups. */
function objectRunner(step: ObjectStep): StepRunner {
  let direct: Executor | undefined;
  return (run, value, _owner, parent, key, depth) => {
    if (direct !== undefined && depth <= run.runtime.limits.maxDepth && isDirect(step, value)) {
      return direct(run, value, value, parent, key, depth + 1);
    }
    if (!direct && !step.declared().recursive) direct = run.runtime.executorOf(step.declared().block);
    return enterObject(run, step, value, parent, key, depth);
  };
}

function isPlainProperty(step: Step): step is PropertyStep {
  return step.kind === 'property' && step.when === undefined && !step.onNull && typeof step.read !== 'function';
}

/** A fast path for a block of plain properties only, which runs them in one loop. */
function propertiesRunner(steps: readonly PropertyStep[]): Executor {
  const properties = steps.map(({ read, label, skipsUndefined, block }) => ({
    read: read as string,
    label,
    skipsUndefined,
    scalar: scalarTestsOf(block),
    execute: interpret(block),
  }));
  return (run, object, _owner, parent, key, depth) => {
    if (object === undefined || object === null) return;
    let pathNode: PathNode | undefined;
    for (let index = 0; index < properties.length; index++) {
      const { read, label, skipsUndefined, scalar, execute } = properties[index] as (typeof properties)[number];
      const value = (object as Record<string, unknown>)[read];
      if (value === undefined ? skipsUndefined : scalar !== undefined && passesAsScalar(scalar, value)) continue;
      execute(run, value, object, (pathNode ??= pathNodeAt(parent, key)), label, depth);
      if (run.stopped) return;
    }
  };
}

function propertyRunner({ read, label, skipsUndefined, block }: PropertyStep): StepRunner {
  const execute = interpret(block);
  const scalar = scalarTestsOf(block);
  return (run, object, _owner, pathNode, _key, depth) => {
    const value = typeof read === 'function' ? read(object as object) : (object as Record<string, unknown>)[read];
    if (scalar !== undefined && passesAsScalar(scalar, value)) return;
    if (value !== undefined || !skipsUndefined) execute(run, value, object, pathNode, label, depth);
  };
}
