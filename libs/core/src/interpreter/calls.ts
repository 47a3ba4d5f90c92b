import type { BatchConstraintValidator, ConstraintValidator } from '../constraints/constraint-validator.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { PathSegment } from '../messages/violation.js';
import type { Use, ValidatorReference } from '../elements/element.js';
import type { CallStep } from '../plan/plan.js';
import { getOrCreate } from '../shared/collections.js';
import { isObject, isThenable } from '../shared/value-types.js';
import { ValueContext, ValuesContext } from './context.js';
import { descend, type PathNode } from '../runtime/path-node.js';
import type { Run } from '../runtime/run.js';
import type { ViolationSlot } from '../runtime/violation-slot.js';

const batches = Symbol('batches');
const awaitedValidators = Symbol('awaitedValidators');

/** Asks a constraint's own function, or its validator, about one value. */
export function call(
  run: Run,
  step: CallStep,
  value: unknown,
  owner: unknown,
  parent: PathNode | undefined,
  key: PathSegment | undefined,
): void {
  const context = new ValueContext(run, step, value, owner, parent, key);
  if (step.accepts && value !== undefined && value !== null && !step.accepts(value)) return settle(context, false);
  if (!step.validator) return ask(context, step.use.definition as ConstraintValidator);

  const awaited = run.pending?.store<ValidatorReference, unknown>(awaitedValidators);
  const validator = awaited?.get(step.validator) ?? run.settings.environment.resolveValidator(step.validator);
  if (!isThenable(validator)) return dispatch(context, validator);
  run.deferred.store(awaitedValidators).set(step.validator, validator);
  waitFor(run, step, validator, (resolved) => dispatch(context, resolved));
}

function dispatch(context: ValueContext, instance: unknown): void {
  const validator = context.step.use.definition.adapt?.(instance) ?? instance;
  const { isValid, areValid } = (isObject(validator) ? validator : {}) as Record<string, unknown>;
  if (typeof areValid === 'function') return joinBatch(context, validator as BatchConstraintValidator);
  if (typeof isValid === 'function') return ask(context, validator as ConstraintValidator);
  throw mistake(context.step, 'has a validator with neither isValid nor areValid', 'Implement ConstraintValidator');
}

function ask(context: ValueContext, validator: ConstraintValidator): void {
  const { run, step, value } = context;
  if (mustQueue(run, step)) return postpone(run, () => ask(context, validator));
  receive(context, validator.isValid(step.view ? step.view(value) : value, context));
}

/** Only built-ins that never wait are sure to need no seat. */
function mustQueue(run: Run, { use: { definition } }: CallStep): boolean {
  return (
    run.pending !== undefined && run.pending.tasks.isFull && (!definition.builtIn || definition.runsUserCode === true)
  );
}

/** Takes what `isValid` returned. */
export function receive(context: ValueContext, result: unknown): void {
  if (isThenable(result)) waitFor(context.run, context.step, result, (resolved) => settle(context, resolved));
  else settle(context, result);
}

function settle(context: ValueContext, result: unknown): void {
  const { run, step, value, added } = context;
  if (added) {
    const { pathNode } = context;
    for (const violation of added) {
      if (run.record(step.rule, value, pathNode, descend(pathNode, violation.path ?? [], step.renames), violation))
        return;
    }
  } else if (result === false) {
    run.fail(step.rule, value, context.pathNode, undefined);
  } else if (result !== true) {
    throw mistake(
      step,
      `answered with ${result === null ? 'null' : typeof result}, not a boolean`,
      'Return true or false',
    );
  }
}

function postpone(run: Run, work: () => void): void {
  const slot = run.reserve();
  run.deferred.tasks.postpone(() => run.fill(slot, () => run.stopped || work()));
}

function waitFor<T>(run: Run, step: CallStep, promise: PromiseLike<T>, onValue: (value: T) => void): void {
  if (!run.settings.canWait) {
    Promise.resolve(promise).catch(() => undefined);
    throw mistake(
      step,
      'is async, but this call cannot wait',
      'Make the method async, or use validate() for validateSync()',
    );
  }
  const slot = run.reserve();
  run.deferred.tasks.track(step.rule.code, promise, (value) => run.fill(slot, () => onValue(value)));
}

type Batch = { readonly context: ValueContext; readonly slot: ViolationSlot }[];

function joinBatch(context: ValueContext, validator: BatchConstraintValidator): void {
  const { run, step } = context;
  const open = run.deferred.store<Use, Batch>(batches);
  const batch = getOrCreate(open, step.use, () => {
    const members: Batch = [];
    run.deferred.batch(() => {
      open.delete(step.use);
      askBatch(run, step, validator, members);
    });
    return members;
  });
  batch.push({ context, slot: run.reserve() });
}

function askBatch(run: Run, step: CallStep, validator: BatchConstraintValidator, batch: Batch): void {
  if (run.deferred.tasks.isFull) return postpone(run, () => askBatch(run, step, validator, batch));
  const contexts = batch.map(({ context }) => context);
  const settleAll = (results: unknown): void => {
    if (!Array.isArray(results) || results.length !== batch.length) {
      throw mistake(
        step,
        `did not answer for each of its ${batch.length} values`,
        'Return one boolean per value, in order',
      );
    }
    batch.forEach(({ context, slot }, index) => run.fill(slot, () => settle(context, results[index])));
  };
  const results = validator.areValid(
    contexts.map(({ value }) => value),
    new ValuesContext(run, step, contexts),
  );
  if (isThenable(results)) waitFor(run, step, results, settleAll);
  else settleAll(results);
}

function mistake({ rule, location }: CallStep, problem: string, remedy: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({ location: location(), problem: `@${rule.code} ${problem}`, remedy });
}
