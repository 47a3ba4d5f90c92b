import { sharedState } from '../../../core/src/internal.js';
import type { FailureReport } from './failure-report.js';
import type { FaultOptions } from './fault-options.js';

export interface ExceptionState {
  readonly report: FailureReport;
  readonly options: FaultOptions;
  /** Built when it is first asked for. */
  body?: unknown;
  logged?: boolean;
}

/** `new` on a subclass adds its private fields to the object that is passed. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/**
 * Keeps the state in a private field, where no inspection or serialiser finds the rejected values. A WeakMap would cost
 * more.
 */
class HiddenState extends Existing {
  #state: ExceptionState | undefined;

  static get(exception: object): ExceptionState | undefined {
    return #state in exception ? exception.#state : undefined;
  }

  static set(exception: object, state: ExceptionState): void {
    new HiddenState(exception).#state = state;
  }
}

const states = sharedState('exception-states', () => HiddenState);

export function setState(exception: object, state: ExceptionState): void {
  states.set(exception, state);
}

export function stateOf(exception: object): ExceptionState {
  return findState(exception) as ExceptionState;
}

/** Undefined while the constructor of the base class runs. */
export function findState(exception: object | null): ExceptionState | undefined {
  // Prototypes are searched too, since loggers and error reporters copy an error by inheriting from it.
  return exception
    ? (states.get(exception) ?? findState(Object.getPrototypeOf(exception) as object | null))
    : undefined;
}
