import { type Options, parseExpressionAt, type Pattern } from 'acorn';
import type { AnyFunction, Class } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';

/** Names parameters in paths. `@Named` outranks it. */
export interface ParameterNameProvider {
  /** `method` is the function as it was written. A missing name becomes `arg0`, `arg1` and so on. */
  getParameterNames(
    method: AnyFunction,
    context: { readonly type: Class; readonly methodName: string },
  ): readonly string[];
}

/** Reads the real names from the method's source. */
export const defaultParameterNameProvider: ParameterNameProvider = Object.freeze({
  getParameterNames: (method: AnyFunction) => parseParameters(method).map(({ name }, index) => name ?? `arg${index}`),
});

export interface ParsedParameter {
  /** Undefined where the parameter is destructured. */
  readonly name: string | undefined;
  readonly hasDefault: boolean;
  readonly rest: boolean;
}

const parsed = new WeakMap<AnyFunction, readonly ParsedParameter[]>();

export function parseParameters(method: AnyFunction): readonly ParsedParameter[] {
  return getOrCreate(parsed, method, () => parameterPatterns(sourceOf(method)).map(describe));
}

/** The position of the rest parameter, or -1. Most methods are settled without parsing. */
export function restIndex(method: AnyFunction): number {
  return sourceOf(method).includes('...') ? parseParameters(method).findIndex(({ rest }) => rest) : -1;
}

function sourceOf(method: AnyFunction): string {
  return Function.prototype.toString.call(method);
}

const lenient: Options = {
  ecmaVersion: 'latest',
  checkPrivateFields: false,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
};

/** The source is a method or a function expression. A native or bound function is neither, and has no names. */
function parameterPatterns(source: string): readonly Pattern[] {
  for (const literal of [`{${source}\n}`, `{method: ${source}\n}`]) {
    try {
      const object = parseExpressionAt(literal, 0, lenient);
      const property = object.type === 'ObjectExpression' ? object.properties[0] : undefined;
      if (property?.type === 'Property' && 'params' in property.value) return property.value.params;
    } catch {
      continue;
    }
  }
  return [];
}

function describe(pattern: Pattern): ParsedParameter {
  const hasDefault = pattern.type === 'AssignmentPattern';
  const rest = pattern.type === 'RestElement';
  const target = hasDefault ? pattern.left : rest ? pattern.argument : pattern;
  return { name: target.type === 'Identifier' ? target.name : undefined, hasDefault, rest };
}
