// What Nest's parameter decorators record, on every transport.
import type { Class } from '../../../core/src/internal.js';

const PARAMETERS_KEY = '__routeArguments__';
const CUSTOM = '__customRouteArgs__';

/** Nest's numbers for its parameter decorators. Each transport reads them in its own way. */
export const ParameterType = {
  request: '0',
  parent: '0',
  body: '3',
  payload: '3',
  args: '3',
  query: '4',
  path: '5',
  header: '6',
  grpcCall: '9',
  host: '10',
  cookie: '14',
  signedCookie: '15',
} as const;

export interface DecoratedParameter {
  readonly type: string;
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  readonly schema?: unknown;
}

/** The record as Nest's decorators wrote it. They see the class itself, and not a class decorator's Proxy. */
export function parameterRecordOf(type: Class, methodName: string): object | undefined {
  return (Reflect.getMetadata(PARAMETERS_KEY, type, methodName) ??
    Reflect.getMetadata(PARAMETERS_KEY, (type.prototype as object).constructor, methodName)) as object | undefined;
}

export function decoratedParametersOf(type: Class, methodName: string): DecoratedParameter[] {
  return parametersIn(parameterRecordOf(type, methodName));
}

/** Nest keys each entry `<parameter type>:<index>`. */
export function parametersIn(record: object = {}): DecoratedParameter[] {
  return (Object.entries(record) as [string, DecoratedParameter][])
    .filter(([, parameter]) => !isPlaceholder(parameter))
    .map(([key, { index, data, pipes, schema }]) => ({
      type: key.slice(0, key.lastIndexOf(':')),
      index,
      data,
      pipes,
      schema,
    }));
}

/**
 * Gives a method without parameter decorators an entry that fills no argument. Otherwise @nestjs/graphql would call a
 * field resolver directly, and bypass our hook.
 */
export function addPlaceholder(type: Class, methodName: string): void {
  if (parameterRecordOf(type, methodName)) return;
  const record = { [`${ParameterType.request}:-1`]: { index: -1, pipes: [] } };
  Reflect.defineMetadata(PARAMETERS_KEY, record, (type.prototype as object).constructor, methodName);
}

export function isPlaceholder(parameter: { readonly index?: unknown }): boolean {
  return parameter.index === -1;
}

/** Made with `createParamDecorator`. */
export function isCustomParameter({ type }: DecoratedParameter): boolean {
  return type.includes(CUSTOM);
}

/**
 * Copies the parameter metadata of a method that a mixin helper has copied along with `constructor`. Nest reads that
 * metadata from the source class, but only while both classes have the same function. So call this before replacing the
 * method.
 */
export function keepParameterRecords(type: Class, methodName: string): void {
  const source = (type.prototype as object).constructor;
  if (source.prototype === type.prototype || source.prototype[methodName] !== type.prototype[methodName]) return;
  for (const [from, to] of [
    [source, type],
    [source.prototype, type.prototype],
  ] as [object, object][]) {
    for (const key of Reflect.getMetadataKeys(from, methodName)) {
      Reflect.defineMetadata(key, Reflect.getMetadata(key, from, methodName), to, methodName);
    }
  }
}
