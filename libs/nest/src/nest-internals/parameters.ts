// What Nest's parameter decorators record, on every transport.
import type { ExecutionContext } from '@nestjs/common';
import type { Class } from '../../../core/src/internal.js';

const PARAMETERS_KEY = '__routeArguments__';
const CUSTOM = '__customRouteArgs__';

/** Nest's numbers for its parameter decorators. Each transport reads them in its own way. */
export const ParameterType = {
  request: '0',
  socket: '0',
  body: '3',
  payload: '3',
  args: '3',
  query: '4',
  path: '5',
  header: '6',
  rpcContext: '6',
  grpcCall: '9',
  host: '10',
  cookie: '14',
  signedCookie: '15',
  custom: `validation${CUSTOM}`,
} as const;

export interface DecoratedParameter {
  readonly type: string;
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  readonly schema?: unknown;
  readonly factory?: (data: unknown, context: ExecutionContext) => unknown;
  readonly addedForValidation?: true;
}

/** Nest keys each entry `<parameter type>:<index>`. */
export function decoratedParametersOf(type: Class, methodName: string): DecoratedParameter[] {
  const entries = Object.entries<DecoratedParameter>(Reflect.getMetadata(PARAMETERS_KEY, type, methodName) ?? {});
  return entries.map(([key, parameter]) => ({ ...parameter, type: key.slice(0, key.lastIndexOf(':')) }));
}

export function setDecoratedParameters(
  type: Class,
  methodName: string,
  parameters: readonly DecoratedParameter[],
): void {
  const entries = parameters.map(({ type, ...parameter }) => [`${type}:${parameter.index}`, parameter]);
  Reflect.defineMetadata(PARAMETERS_KEY, Object.fromEntries(entries), type, methodName);
}

/** Made with `createParamDecorator`. */
export function isCustomParameter({ type }: DecoratedParameter): boolean {
  return type.includes(CUSTOM);
}
