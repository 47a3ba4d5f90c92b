import { HttpException } from '@nestjs/common';
import type { Violation, ViolationList } from '../../../core/src/index.js';
import { brandClass, once } from '../../../core/src/internal.js';
import { fieldsOfException } from '../nest-internals/http-exception.js';
import { type ExceptionState, findState, setState, stateOf } from './exception-state.js';
import { type FailureReport, isServerFault, summarize } from './failure-report.js';
import { INTERNAL_ERROR, nestBody, problemBody, serverErrorBody } from '../fault-bodies/fault-bodies.js';
import { toFaultErrors } from '../fault-bodies/fault-errors.js';
import type { FaultOptions } from './fault-options.js';
import { answerTo } from './winning-status.js';

/**
 * Arguments, a return value or an object broke their constraints.
 * @example `throw new ConstraintViolationException(await validator.validate(order));`
 */
export class ConstraintViolationException extends HttpException {
  /** What failed: a call's arguments, its return value, or an object that was checked by itself. */
  readonly kind: 'parameters' | 'return' | 'object';
  /** The class of the method whose call failed, if it was a call. */
  readonly className: string | undefined;
  /** The method whose call failed, if it was a call. */
  readonly methodName: string | undefined;
  /** There were more violations than `limits.maxViolations`. */
  readonly truncated: boolean;

  constructor(violations: readonly Violation[], options?: { readonly truncated?: boolean });
  constructor(
    violations: readonly Violation[],
    { truncated = (violations as ViolationList).truncated === true } = {},
    state = objectState(violations, truncated),
  ) {
    const { message, status } = headline(state);
    super(message, status);
    setState(this, state);
    Object.defineProperty(this, 'response', LAZY_RESPONSE);
    this.kind = state.report.kind;
    this.className = state.report.className;
    this.methodName = state.report.methodName;
    this.truncated = state.report.truncated;
  }

  /** All the broken constraints, whatever their status. Not enumerable, so that they reach no client and no log by accident. */
  get violations(): readonly Violation[] {
    return stateOf(this).report.violations;
  }

  /** The call went on, because `reportOnly` covers these constraints. Only `onViolation` gets such an exception. */
  get reportOnly(): boolean {
    return stateOf(this).report.reportOnly ?? false;
  }

  /** The fault's body in the configured format and the default locale. */
  override getResponse(): object {
    return (stateOf(this).body ??= buildBody(this)) as object;
  }
}
brandClass(ConstraintViolationException, 'ConstraintViolationException');

// Many filters read the base class's private `response` instead of calling `getResponse()`.
const LAZY_RESPONSE: PropertyDescriptor & ThisType<ConstraintViolationException> = {
  enumerable: false,
  configurable: true,
  get() {
    return this.getResponse();
  },
  set(body: unknown) {
    const state = findState(this);
    if (state) state.body = body;
    // The HttpException of Nest 10 and 11 assigns it in its constructor, where that of 12 defines a field.
    else Object.defineProperty(this, 'response', { value: body, configurable: true });
  },
};

Object.defineProperty(ConstraintViolationException.prototype, 'response', LAZY_RESPONSE);

const sampleFields = once(() => fieldsOfException(new ConstraintViolationException([])));

/**
 * Creates the exception for a failed call. It copies the fields of a sample where it can, which is quicker than the
 * constructor. Otherwise it uses the constructor's last parameter, which is not in the public signature.
 */
export function createException(state: ExceptionState): ConstraintViolationException {
  const { violations, kind, className, methodName, truncated } = state.report;
  const fields = sampleFields();
  if (!fields) return Reflect.construct(ConstraintViolationException, [violations, undefined, state]);
  const exception = Object.setPrototypeOf(
    new Error(),
    ConstraintViolationException.prototype,
  ) as ConstraintViolationException;
  setState(exception, state);
  const { message, status } = headline(state);
  return Object.assign(exception, { ...fields, message, status, kind, className, methodName, truncated });
}

/**
 * A view of the exception with another report or other options. It inherits the stack, since capturing one is costly.
 */
export function restate(
  exception: ConstraintViolationException,
  report: FailureReport,
  options: FaultOptions,
): ConstraintViolationException {
  const state = { report, options };
  const view = Object.assign(Object.create(exception) as ConstraintViolationException, headline(state));
  setState(view, state);
  return view;
}

function objectState(violations: readonly Violation[], truncated: boolean): ExceptionState {
  const nowhere = { className: undefined, methodName: undefined, origins: undefined };
  return { report: { violations, truncated, kind: 'object', ...nowhere }, options: {} };
}

function headline({ report, options }: ExceptionState): { message: string; status: number } {
  if (isServerFault(report, options.serviceViolations)) return { message: INTERNAL_ERROR, status: 500 };
  const answer = answerTo(report, options.status);
  return { message: summarize(answer.report), status: answer.status };
}

function buildBody(exception: ConstraintViolationException): unknown {
  const { report: whole, options } = stateOf(exception);
  if (isServerFault(whole, options.serviceViolations)) return serverErrorBody();
  const { report } = answerTo(whole, options.status);
  // The function gets an exception whose own response is the problem, to build on.
  if (typeof options.format === 'function') {
    return options.format(restate(exception, report, { ...options, format: 'problem' }));
  }
  const toBody = options.format === 'nest' ? nestBody : problemBody;
  return toBody(exception.getStatus(), toFaultErrors(report, options.exposeValues), report.violations);
}
