import type { Group } from '../../../core/src/index.js';
import { type Class, type Engine, type InputParameter, leavesMarkers, sharedKey } from '../../../core/src/internal.js';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { logFailedCheck } from '../faults/fault-log.js';
import type { CheckedMethod, HostedMethod } from './checked-method.js';
import type { Invoke } from './generated-call.js';
import { restoreInputs } from './restored-inputs.js';

/**
 * Lets a method be treated as a handler although a library, such as BullMQ, calls and awaits it without Nest and its
 * filters.
 */
export interface CallAdapter {
  readonly inputs: readonly InputParameter[];
  /** Returns the function that binds the arguments. `groups` is undefined if each call picks its own. */
  binderFor(engine: Engine, groups: readonly Group[] | undefined): (args: unknown[]) => void;
  /** The arguments as the checks are to see them. */
  viewOf(args: readonly unknown[]): unknown[];
  /** What to throw for invalid arguments. */
  refusalOf(exception: ConstraintViolationException): unknown;
}

const adapterKey = sharedKey('CallAdapter');

export function declareCallAdapter(prototype: object, methodName: string | symbol, adapter: CallAdapter): void {
  Reflect.defineMetadata(adapterKey, adapter, prototype, methodName);
}

export function callAdapterOf(type: Class, methodName: string): CallAdapter | undefined {
  return Reflect.getMetadata(adapterKey, type.prototype as object, methodName) as CallAdapter | undefined;
}

export function adaptedCall(
  adapter: CallAdapter,
  { engine, method, body }: HostedMethod,
  checked: CheckedMethod | undefined,
): Invoke {
  const bind = method.binds ? adapter.binderFor(engine, method.fixedGroups) : () => undefined;
  const binding = { inputs: adapter.inputs, origins: [], bind };
  return async (target, args) => {
    let isRefused = false;
    const onRefused = (): void => void (isRefused = true);
    const hasMarkers = leavesMarkers(() => bind(args));
    const run = (): unknown => {
      if (hasMarkers) restoreInputs(adapter.viewOf(args), adapter);
      return body.apply(target, args);
    };
    if (!checked) return run();
    try {
      return await checked.callWaiting(target, adapter.viewOf(args), { binding, body: run, onRefused });
    } catch (error) {
      if (!isRefused) throw error;
      if (error instanceof ConstraintViolationException) throw adapter.refusalOf(error);
      logFailedCheck(error);
      throw error;
    }
  };
}
