import { isObservable } from 'rxjs';
import {
  type CallSettings,
  type Engine,
  type Failure,
  isPending,
  isThenable,
  type MethodChecker,
  nameOf,
  type Outcome,
} from '../../../core/src/internal.js';
import { noteFailedCheck, rethrowFromCheck } from '../faults/failed-check.js';
import type { FailureReport } from '../faults/failure-report.js';
import type { HandlerBinding } from '../handlers/handler.js';
import { checkYields, generateAfter, isAsyncGenerator } from './checked-generator.js';
import { type ArgumentsCheck, checkEmissions, type ItemCheck, observeAfter } from './checked-observable.js';
import type { Host } from './host.js';
import type { MethodDescription } from '../reflection/method-description.js';
import type { MethodKind } from '../reflection/method-kind.js';
import { generateCall, type Invoke } from './generated-call.js';
import type { Method } from '../reflection/method-site.js';
import { reportFailure } from './report-failure.js';
import { ReportOnlyLog } from '../faults/report-only-log.js';
import { reportingChecker } from './reporting-checker.js';

/** One method of one class, with the host and engine that check it. */
export interface HostedMethod {
  readonly host: Host;
  readonly engine: Engine;
  readonly method: MethodDescription;
  readonly body: Method;
  readonly kind: MethodKind;
}

/** What a call from a transport has in addition to a direct call. */
export interface Handling {
  readonly binding: HandlerBinding;
  /** Runs in place of the method's own body. */
  readonly body: Method;
  onRefused(): void;
  /** Rejects with the error to throw in place of the one that refused the call. */
  readonly rethrow?: (error: unknown) => Promise<never>;
}

type Args = readonly unknown[];
type Checked = 'parameters' | 'return';

/** Runs a method between the checks of its arguments and of its result. */
export class CheckedMethod {
  private readonly body: Method;
  private readonly atOnce: CallSettings;
  private readonly waiting: CallSettings;
  private readonly checksResults: boolean;
  /** The checker of direct calls, unless each call picks its groups. */
  private checker: MethodChecker | undefined;
  private readonly handlerCheckers = new Map<HandlerBinding, MethodChecker>();
  private reportOnlyLog: ReportOnlyLog | undefined;

  constructor(private readonly subject: HostedMethod) {
    const { host, engine, method, body } = subject;
    const failFast = method.validated?.failFast ?? engine.options.failFast;
    const settings = (canWait: boolean): CallSettings => ({
      environment: host.environment(canWait),
      failFast,
      canWait,
      locale: undefined,
      signal: undefined,
    });
    this.body = body;
    this.atOnce = settings(false);
    this.waiting = settings(true);
    this.checksResults = host.options.validateReturnValues !== false;
  }

  syncCall(): Invoke {
    const checker = this.checkerToGenerateFor();
    if (!checker) return (target, args) => this.callSync(target, args);
    const fail = (failure: Outcome): never => this.fail(failure as Failure, 'parameters');
    return generateCall(checker, this.atOnce, this.body, fail, rethrowFromCheck);
  }

  asyncCall(): Invoke {
    const general: Invoke = (target, args) => this.callWaiting(target, args);
    try {
      const checker = this.checkerToGenerateFor();
      if (!checker) return general;
      const unlessValid = this.callUnlessRefused.bind(this, checker, undefined);
      return generateCall(checker, this.waiting, this.body, unlessValid, (error) => rejectSoon(noteFailedCheck(error)));
    } catch {
      // The method has a declaration mistake. The general path finds it again on each call, and rejects with it.
      return general;
    }
  }

  /**
   * The checker, if the call can be generated code: every call must have the same checks, and the result must have
   * none.
   */
  private checkerToGenerateFor(): MethodChecker | undefined {
    if (!this.subject.engine.isCompiled || !this.subject.method.fixedGroups) return undefined;
    const checker = this.checkerFor([]);
    return checker.checksReturnValue && this.checksResults ? undefined : checker;
  }

  private callSync(target: unknown, args: unknown[]): unknown {
    const checker = this.checker ?? this.checkerFor(args);
    const failure = parametersOutcome(checker, args, this.atOnce);
    if (failure !== undefined) this.fail(failure as Failure, 'parameters');
    return this.run(checker, target, args, this.atOnce);
  }

  /**
   * Makes a call that may wait for validators. It serves async methods and all handlers, since Nest awaits any handler.
   */
  callWaiting(target: unknown, args: unknown[], handling?: Handling): unknown {
    const binding = handling?.binding;
    let checker: MethodChecker;
    let outcome: Outcome;
    try {
      checker = (binding ? this.handlerCheckers.get(binding) : this.checker) ?? this.checkerFor(args, binding);
      outcome = parametersOutcome(checker, args, this.waiting);
    } catch (error) {
      return refuse(error, handling);
    }
    if (outcome === undefined) return this.run(checker, target, args, this.waiting, handling?.body);
    return this.callUnlessRefused(checker, handling, outcome, target, args);
  }

  private callUnlessRefused(
    checker: MethodChecker,
    handling: Handling | undefined,
    outcome: NonNullable<Outcome>,
    target: unknown,
    args: unknown[],
  ): unknown {
    const { options } = this.subject.host;
    // The exception is passed on without being thrown, since throwing and catching would cost more than the whole
    // check.
    if (!isPending(outcome))
      return refuse(reportFailure(this.reportOf(outcome, 'parameters', handling?.binding), options), handling);
    return outcome.then(
      (failure) =>
        failure
          ? refuse(reportFailure(this.reportOf(failure, 'parameters', handling?.binding), options), handling)
          : this.run(checker, target, args, this.waiting, handling?.body),
      (error: unknown) => refuse(noteFailedCheck(error), handling),
    );
  }

  callStreaming(target: unknown, args: unknown[]): unknown {
    const inRequest = this.subject.host.keepRequest();
    let checker: MethodChecker;
    let settings: CallSettings;
    const check: ArgumentsCheck = (signal) => {
      checker = this.checker ?? this.checkerFor(args);
      settings = { ...this.waiting, signal };
      return inRequest(() => this.enforce(parametersOutcome(checker, args, settings), 'parameters'));
    };
    const body = (): unknown => inRequest(() => this.run(checker, target, args, settings));
    return this.subject.kind === 'observable' ? observeAfter(check, body) : generateAfter(check, body);
  }

  private checkerFor(args: Args, binding?: HandlerBinding): MethodChecker {
    const { engine, method } = this.subject;
    const { type, name } = method;
    const asked = method.validated?.groups;
    const groups = typeof asked === 'function' ? asked(args) : asked;
    const checker = reportingChecker(
      method.reportOnly,
      (part) => engine.method(type, name, { groups, part, inputs: binding?.inputs }),
      (failure, kind) => this.reportAndGoOn(failure, kind, binding),
    );
    if (typeof asked === 'function') return checker;
    if (binding) this.handlerCheckers.set(binding, checker);
    else this.checker = checker;
    return checker;
  }

  private run(
    checker: MethodChecker,
    target: unknown,
    args: unknown[],
    settings: CallSettings,
    body = this.body,
  ): unknown {
    const result = Reflect.apply(body, target, args);
    return checker.checksReturnValue && this.checksResults ? this.checked(checker, result, args, settings) : result;
  }

  private checked(checker: MethodChecker, result: unknown, args: Args, settings: CallSettings): unknown {
    if (isThenable(result)) {
      return Promise.resolve(result).then((value) => this.checked(checker, value, args, this.waiting));
    }
    if (isObservable(result)) return checkEmissions(result, this.itemCheck(checker, args));
    if (isAsyncGenerator(result)) return checkYields(result, this.itemCheck(checker, args), settings.signal);
    const passed = this.enforce(returnOutcome(checker, result, args, settings), 'return');
    return passed ? passed.then(() => result) : result;
  }

  private itemCheck(checker: MethodChecker, args: Args): ItemCheck {
    const inRequest = this.subject.host.keepRequest();
    return (item, signal) =>
      inRequest(() => this.enforce(returnOutcome(checker, item, args, { ...this.waiting, signal }), 'return'));
  }

  /** Throws if the outcome is a failure. For a pending outcome, it returns a promise that rejects instead. */
  private enforce(outcome: Outcome, kind: Checked): Promise<void> | undefined {
    if (outcome === undefined) return undefined;
    if (!isPending(outcome)) return this.fail(outcome, kind);
    return outcome.then((failure) => failure && this.fail(failure, kind), rethrowFromCheck);
  }

  private fail(failure: Failure, kind: Checked): never {
    throw reportFailure(this.reportOf(failure, kind), this.subject.host.options);
  }

  private reportAndGoOn(failure: Failure, kind: Checked, binding: HandlerBinding | undefined): void {
    const report = { ...this.reportOf(failure, kind, kind === 'parameters' ? binding : undefined), reportOnly: true };
    (this.reportOnlyLog ??= new ReportOnlyLog()).add(report);
    const { options } = this.subject.host;
    if (options.onViolation) reportFailure(report, options);
  }

  private reportOf({ violations, truncated }: Failure, kind: Checked, binding?: HandlerBinding): FailureReport {
    const { type, name } = this.subject.method;
    return {
      violations,
      truncated,
      kind,
      className: nameOf(type),
      methodName: name,
      origins: binding?.origins,
    };
  }
}

function refuse(error: unknown, handling: Handling | undefined): unknown {
  handling?.onRefused();
  return handling?.rethrow?.(error) ?? rejectSoon(error);
}

/**
 * Rejects one microtask later, when the caller has attached its handler. Node does costly bookkeeping for a promise
 * that is rejected while it has no handler.
 */
function rejectSoon(error: unknown): Promise<never> {
  return new Promise((_, reject) => void Promise.resolve().then(() => reject(error)));
}

function parametersOutcome(checker: MethodChecker, args: Args, settings: CallSettings): Outcome {
  try {
    return checker.checkParameters(args, settings);
  } catch (error) {
    return rethrowFromCheck(error);
  }
}

function returnOutcome(checker: MethodChecker, value: unknown, args: Args, settings: CallSettings): Outcome {
  try {
    return checker.checkReturnValue(value, args, settings);
  } catch (error) {
    return rethrowFromCheck(error);
  }
}
