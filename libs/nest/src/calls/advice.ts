import { isThenable } from '../../../core/src/internal.js';
import { type MethodKind, resultAfter } from '../reflection/method-kind.js';

/**
 * One call, as advice sees it.
 * @example `invoke({ methodName, args, proceed }: MethodInvocation) { log(methodName, args); return proceed(); }`
 */
export interface MethodInvocation {
  /** The instance whose method is called. */
  readonly target: object;
  /** The name of that method. */
  readonly methodName: string;
  /**
   * The arguments, which for a handler are already bound. What is changed here before `proceed()` is what gets
   * validated.
   */
  readonly args: unknown[];
  /** Runs the remaining advice, validation and the method. It may be called again, to retry. */
  readonly proceed: () => unknown;
}

/**
 * A provider that runs around methods; list it in the module option `advice`.
 * @example `class Audit implements MethodInterceptor { invoke(call: MethodInvocation) { return call.proceed(); } }`
 */
export interface MethodInterceptor {
  /** Runs in place of the call, and gives its result. So it may be async only around async methods. */
  invoke(invocation: MethodInvocation): unknown;
}

/**
 * Returns the interceptor for a call. It is a promise only if the caller can wait and the container has yet to create
 * it.
 */
export type Advisor = (canWait: boolean) => MethodInterceptor | Promise<MethodInterceptor>;

/** Runs a call through its advice, outermost first. Errors reach the caller in the form that suits `kind`. */
export function advise(advisors: readonly Advisor[], kind: MethodKind, call: MethodInvocation): unknown {
  const enter = (depth: number): unknown => {
    const advisor = advisors[depth];
    if (!advisor) return call.proceed();
    const invoke = (found: MethodInterceptor): unknown => found.invoke({ ...call, proceed: () => enter(depth + 1) });
    try {
      const interceptor = advisor(kind !== 'sync');
      return isThenable(interceptor) ? resultAfter(kind, Promise.resolve(interceptor), invoke) : invoke(interceptor);
    } catch (error) {
      if (kind === 'sync') throw error;
      return resultAfter(kind, Promise.reject(error), () => undefined);
    }
  };
  return enter(0);
}
