import { type ExecutionContext, HttpException } from '@nestjs/common';
import { catchError, isObservable } from 'rxjs';
import type { Violation } from '../../../core/src/index.js';
import { type Class, detailsOf, isThenable } from '../../../core/src/internal.js';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { stateOf } from '../faults/exception-state.js';
import { type FailureReport, isServerFault } from '../faults/failure-report.js';
import { translate } from '../faults/fault.js';
import { answerTo } from '../faults/winning-status.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { caughtExceptionsOf } from '../nest-internals/caught-exceptions.js';
import type { PipeReplacement } from '../options/pipe-replacement.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { acceptLanguageOf } from '../transports/transports.js';
import type { Host } from './host.js';

/**
 * Rethrows a handler's violations as the exception of `ValidationPipe`, so that clients and filters see no change when
 * a DTO moves to our decorators.
 */
export async function refuseAsPipe(
  replacement: PipeReplacement,
  error: unknown,
  context: ExecutionContext,
): Promise<never> {
  if (error instanceof ConstraintViolationException) {
    const { report, options } = stateOf(error);
    if (report.origins) await throwAsPipe(replacement, report, options, context);
  }
  throw error;
}

/** Runs the call of a handler. */
export type AroundHandler = (call: () => unknown, context: ExecutionContext) => unknown;

/**
 * Turns a service's violations into the pipe's exception too, but only as they leave the handler, so that callers
 * inside it can still catch our exception. Undefined if the pipe's options do not change the error response.
 */
export function serviceRefusalsAsPipe(host: Host, type: Class, method: object): AroundHandler | undefined {
  const replacement = pipeShareOf(host)?.replacement;
  if (!replacement?.shapesErrors) return undefined;
  const { options, module } = host;

  const isForPipe = (error: unknown): error is ConstraintViolationException => {
    if (!(error instanceof ConstraintViolationException)) return false;
    const { report, logged } = stateOf(error);
    if (report.origins || logged || isServerFault(report, options.serviceViolations)) return false;
    // The exception stays ours if a filter names it in `@Catch`, since that filter was written for it.
    return !module || !caughtExceptionsOf(module, type, method).includes(ConstraintViolationException);
  };
  const rethrow = async (error: unknown, context: ExecutionContext): Promise<never> => {
    if (!isForPipe(error)) throw error;
    try {
      await throwAsPipe(replacement, stateOf(error).report, options, context);
    } catch (shaped) {
      // The message transports would answer an HttpException with "Internal server error".
      if (!(shaped instanceof HttpException) || ['http', 'graphql'].includes(context.getType())) throw shaped;
    }
    throw error;
  };
  const watch = (result: unknown, context: ExecutionContext): unknown => {
    const onError = (error: unknown): Promise<never> => rethrow(error, context);
    if (isThenable(result)) return Promise.resolve(result).then((value) => watch(value, context), onError);
    return isObservable(result) ? result.pipe(catchError(onError)) : result;
  };
  return (call, context) => {
    try {
      return watch(call(), context);
    } catch (error) {
      if (!isForPipe(error)) throw error;
      return rethrow(error, context);
    }
  };
}

/** Throws the pipe's exception for a failure. It returns without throwing if our own error response is to be sent. */
async function throwAsPipe(
  replacement: PipeReplacement,
  failure: FailureReport,
  options: ValidationModuleOptions,
  context: ExecutionContext,
): Promise<void> {
  const { status = 400, format, exposeValues } = options;
  const answer = answerTo(failure, status);
  // A violation with a status of its own keeps our response, since the pipe has only one status.
  if (format !== 'nest' || answer.status !== status) return;
  const { report } = translate(answer.report, acceptLanguageOf(context, options));
  // A service's values are hidden by default. They may hold what the client never sent, and some exception factories
  // send the errors to the client whole.
  const showsValue = report.origins !== undefined || exposeValues === true;
  const placed = report.violations.map((violation) => ({ violation, path: pathOf(violation, report), showsValue }));
  await replacement.refuse(placed, context.getType());
}

/**
 * A violation's path as the pipe writes it. In a DTO it starts at the property. For any other argument it starts with
 * the name that the client knows.
 */
function pathOf(violation: Violation, { kind, origins, methodName }: FailureReport): string[] {
  const [parameter = methodName ?? 'value', ...inner] = violation.segments;
  const origin = origins?.find(({ index }) => index === detailsOf(violation)?.parameterIndex);
  const isInObject = (origins ? origin !== undefined : kind === 'parameters') && typeof inner[0] === 'string';
  return (isInObject ? inner : [origin?.name ?? origin?.in ?? parameter, ...inner]).map(String);
}
