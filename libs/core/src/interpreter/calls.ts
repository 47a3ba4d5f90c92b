import type { BatchConstraintValidator, ConstraintValidator } from '../constraints/constraint-validator.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { PathSegment } from '../messages/violation.js';
import type { Use, ValidatorReference } from '../elements/element.js';
import type { CallStep } from '../plan/plan.js';
import { getOrCreate } from '../shared/collections.js';
import { abandon } from '../shared/promises.js';
import { isObject, isThenable } from '../shared/value-types.js';
import { Batch } from './batch.js';
import { ValueContext, ValuesContext } from './context.js';
import { descend, type PathNode } from '../runtime/path-node.js';
import type { OnlyAnswer, Run } from '../runtime/run.js';
import type { ViolationSlot } from '../runtime/violation-slot.js';
import { isClientStatus } from '../messages/status.js';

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
  const validator = validatorFor(context);
  if (validator) ask(context, validator);
}

/** The validator to call now. Undefined if the value already has its verdict, was skipped, or will be checked later. */
export function validatorFor(context: ValueContext): ConstraintValidator | undefined {
  const { run, step, value } = context;
  if (step.accepts && value !== undefined && value !== null && !step.accepts(value))
    return void recordAnswer(context, false);
  const { definition } = step.use;
  // A built-in that runs no user code is called at once, outside the pool: it is cheap and never waits.
  if (!runsUserCode(step)) return definition as ConstraintValidator;
  if (run.slot?.skipsValidators) return void run.slot.markUndecided();
  run.countCall(context.owner);
  if (!step.validator) return nowOrPostponed(context, definition as ConstraintValidator);
  const batch = run.pending?.shared.findStore<Use, Batch>(batches)?.get(step.use);
  if (batch) return void batch.add(context);

  const awaited = run.pending?.shared.findStore<ValidatorReference, unknown>(awaitedValidators);
  const instance = awaited?.get(step.validator) ?? run.settings.environment.resolveValidator(step.validator);
  return isThenable(instance) ? void awaitValidator(context, instance) : dispatch(context, instance);
}

export function runsUserCode({ validator, use: { definition } }: CallStep): boolean {
  return validator !== undefined || !definition.builtIn || definition.runsUserCode === true;
}

function awaitValidator(context: ValueContext, promise: PromiseLike<unknown>): void {
  const { run, step } = context;
  run.deferred.shared.store(awaitedValidators).set(step.validator, promise);
  waitFor(run, step, promise, (instance) => {
    const validator = dispatch(context, instance);
    if (validator) ask(context, validator);
  });
}

function dispatch(context: ValueContext, instance: unknown): ConstraintValidator | undefined {
  const validator = context.step.use.definition.adapt?.(instance) ?? instance;
  const { isValid, areValid } = (isObject(validator) ? validator : {}) as Record<string, unknown>;
  if (typeof areValid === 'function') return void joinBatch(context, validator as BatchConstraintValidator);
  if (typeof isValid === 'function') return nowOrPostponed(context, validator as ConstraintValidator);
  throw mistake(context.step, 'has a validator with neither isValid nor areValid', 'Implement ConstraintValidator');
}

/** Returns the validator if the pool has room. Otherwise it schedules the call for later, and returns undefined. */
function nowOrPostponed(context: ValueContext, validator: ConstraintValidator): ConstraintValidator | undefined {
  return context.run.pending?.tasks.isFull ? void askLater(context, validator) : validator;
}

function askLater(context: ValueContext, validator: ConstraintValidator): void {
  postpone(context.run, () => ask(context, validator));
}

function ask(context: ValueContext, validator: ConstraintValidator): void {
  const { step, value } = context;
  receive(context, validator.isValid(step.view ? step.view(value) : value, context));
}

/** Records what `isValid` returned, or waits for it if it is a promise. */
export function receive(context: ValueContext, result: unknown): void {
  if (!isThenable(result)) return recordAnswer(context, result);
  const answer = new AwaitedAnswer(context, Promise.resolve(result));
  if (context.run.takesOnlyAnswer && context.run.settings.canWait) context.run.onlyAnswer = answer;
  else answer.track();
}

class AwaitedAnswer implements OnlyAnswer {
  constructor(
    private readonly context: ValueContext,
    readonly promise: Promise<unknown>,
  ) {}

  passes(result: unknown): boolean {
    return passes(this.context, result);
  }

  track(): void {
    const { context, promise } = this;
    const { run, step } = context;
    const slot = slotToWaitIn(run, step, promise);
    run.deferred.tasks.track(step.rule.code, promise, (result) => recordAnswerIn(slot, context, result));
  }
}

function passes({ added }: ValueContext, result: unknown): boolean {
  return result === true && added === undefined;
}

function recordAnswerIn(slot: ViolationSlot, context: ValueContext, result: unknown): void {
  if (passes(context, result)) slot.release();
  else context.run.fill(slot, () => recordAnswer(context, result));
}

function recordAnswer(context: ValueContext, result: unknown): void {
  const { run, step, value, added } = context;
  if (added) {
    const { pathNode } = context;
    for (const violation of added) {
      if (violation.status !== undefined && !isClientStatus(violation.status)) {
        throw mistake(step, 'added a violation whose status is not from 400 to 499', 'Correct it, or leave it out');
      }
      if (
        run.fail(
          step.rule,
          value,
          pathNode,
          undefined,
          violation,
          descend(pathNode, violation.path ?? [], step.renames),
        )
      )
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
  const slot = slotToWaitIn(run, step, promise);
  run.deferred.tasks.track(step.rule.code, promise, (value) => run.fill(slot, () => onValue(value)));
}

function slotToWaitIn(run: Run, step: CallStep, promise: PromiseLike<unknown>): ViolationSlot {
  if (!run.settings.canWait) {
    abandon(promise);
    throw mistake(
      step,
      'is async, but this call cannot wait',
      'Make the method async, or use validate() for validateSync()',
    );
  }
  return run.reserve();
}

function joinBatch(context: ValueContext, validator: BatchConstraintValidator): void {
  const { step } = context;
  // The batch of many rows belongs to the whole call, since its first row may stop.
  const { run } = context.run.deferred.shared;
  const open = run.deferred.store<Use, Batch>(batches);
  const start = (): Batch => {
    const batch = new Batch();
    run.deferred.followUp(() => {
      batch.endSpan();
      open.delete(step.use);
      askBatch(run, step, validator, batch);
    }, 'batch');
    return batch;
  };
  getOrCreate(open, step.use, start).add(context);
}

function askBatch(run: Run, step: CallStep, validator: BatchConstraintValidator, batch: Batch): void {
  if (run.deferred.tasks.isFull) return postpone(run, () => askBatch(run, step, validator, batch));
  const { length } = batch.values;
  const recordAnswers = (results: unknown): void => {
    if (Array.isArray(results) && batch.passes(results)) return batch.release();
    // Returning an array of promises is a mistake that ends the call. Their later rejections must not go unhandled.
    if (Array.isArray(results)) for (const result of results) abandon(result);
    if (!Array.isArray(results) || results.length !== length) {
      throw mistake(step, `did not answer for each of its ${length} values`, 'Return one boolean per value, in order');
    }
    batch.recordEach((context, index) => recordAnswer(context, results[index]));
  };
  // The validator gets a copy of the list, since it may sort or empty it.
  const results = validator.areValid(batch.values.slice(), new ValuesContext(run, step, batch));
  if (isThenable(results)) waitFor(run, step, results, recordAnswers);
  else recordAnswers(results);
}

function mistake({ rule, location }: CallStep, problem: string, remedy: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({ location: location(), problem: `@${rule.code} ${problem}`, remedy });
}
