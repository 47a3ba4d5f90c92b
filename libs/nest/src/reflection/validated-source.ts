import { type AnyFunction, sharedState } from '../../../core/src/internal.js';

/** One stack frame, which the engine turns into text only if it is read. */
export interface CallSite {
  readonly stack?: string;
}

const callSites = sharedState('validatedCallSites', () => new WeakMap<object, CallSite>());
const libraryOrTest = /[\\/]node_modules[\\/]|[.-](?:spec|test)\.[cm]?[jt]sx?\b|[\\/]__tests__[\\/]/;

export function callerOf(decorator: AnyFunction): CallSite {
  const { stackTraceLimit } = Error;
  const site = {};
  Reflect.set(Error, 'stackTraceLimit', 1);
  Error.captureStackTrace(site, decorator);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return site;
}

export function recordValidatedAt(prototype: object, site: CallSite): void {
  callSites.set(prototype, site);
}

/** Whether `@Validated` was written on the class in a file that a project's build reads: no library's, and no test. */
export function isValidatedInProject(prototype: object): boolean {
  const site = callSites.get(prototype);
  return site !== undefined && !libraryOrTest.test(String(site.stack));
}
