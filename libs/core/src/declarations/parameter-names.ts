import type { AnyFunction, Class } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { type ParsedParameter, readParameterList } from './parameter-list.js';

/** Names parameters in paths. `@Named` outranks it. */
export interface ParameterNameProvider {
  /**
   * The names in order. `method` is the function as it was written. A missing name becomes `arg0`, `arg1` and so on.
   */
  getParameterNames(
    method: AnyFunction,
    context: { readonly type: Class; readonly methodName: string },
  ): readonly string[];
}

/**
 * Gives the real names: those in the declared types, or else those in the method's source.
 * @example `parameterNameProvider: { getParameterNames: (...args) => defaultParameterNameProvider.getParameterNames(...args).map(snakeCase) }`
 */
export const defaultParameterNameProvider: ParameterNameProvider = Object.freeze({
  getParameterNames: (method: AnyFunction) => parseParameters(method).map(({ name }, index) => name ?? `arg${index}`),
});

const parsed = new WeakMap<AnyFunction, readonly ParsedParameter[]>();

export function parseParameters(method: AnyFunction): readonly ParsedParameter[] {
  return getOrCreate(parsed, method, () => readParameterList(sourceOf(method)));
}

/** Undoes a bundler's renaming. Names that do not fit the function are those of another, such as the one that it wraps. */
export function restoreParameterNames(method: AnyFunction, names: readonly string[]): void {
  const parameters = parseParameters(method);
  if (parameters.length !== names.length) return;
  parsed.set(
    method,
    parameters.map((parameter, index) => ({ ...parameter, name: parameter.name && (names[index] || parameter.name) })),
  );
}

/** The position of the rest parameter, or -1. A method without `...` in its source is not parsed. */
export function restIndex(method: AnyFunction): number {
  return sourceOf(method).includes('...') ? parseParameters(method).findIndex(({ rest }) => rest) : -1;
}

function sourceOf(method: AnyFunction): string {
  return Function.prototype.toString.call(method);
}
