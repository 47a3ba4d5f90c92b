import { type AnyFunction, sharedState } from '../../../core/src/internal.js';

/** One stack frame. V8 formats it as text only if `stack` is read. */
export interface StackFrame {
  readonly stack?: string;
}

const frames = sharedState('validatedCallSites', () => new WeakMap<object, StackFrame>());
const libraryOrTest = /[\\/]node_modules[\\/]|[.-](?:spec|test)\.[cm]?[jt]sx?\b|[\\/]__tests__[\\/]/;

export function callerOf(decorator: AnyFunction): StackFrame {
  const { stackTraceLimit } = Error;
  const frame = {};
  Reflect.set(Error, 'stackTraceLimit', 1);
  Error.captureStackTrace(frame, decorator);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return frame;
}

export function recordValidatedAt(prototype: object, frame: StackFrame): void {
  frames.set(prototype, frame);
}

/**
 * Whether `@Validated` was written on the class in a file that the project's build reads, and not in a library or a
 * test.
 */
export function isValidatedInProject(prototype: object): boolean {
  const frame = frames.get(prototype);
  return frame !== undefined && !libraryOrTest.test(String(frame.stack));
}
