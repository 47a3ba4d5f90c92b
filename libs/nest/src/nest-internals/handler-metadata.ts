// What the decorators of Nest's transports record. The keys are spelt out, because importing them would load the
// transports' packages.
import type { Class } from '../../../core/src/internal.js';

const HANDLER_TYPE = 'microservices:handler_type';
const EVENT_HANDLER = 2;
const GRPC_TRANSPORT = 4;
const RESOLVER_TYPE = 'graphql:resolver_type';
const REFERENCE_RESOLVER = 'graphql:resolve_reference';
const RESOLVER_KEYS = [RESOLVER_TYPE, 'graphql:resolve_property', REFERENCE_RESOLVER];

export type HandlerKind = 'route' | 'message' | 'grpc' | 'grpc-stream' | 'gateway' | 'resolver';

const noKinds: readonly HandlerKind[] = [];

/** The kinds of handler that a method's decorators make it: usually none or one. */
export function handlerKindsOf(method: object): readonly HandlerKind[] {
  // This runs for every method at start-up, and reading inherited metadata is slow. Only a wrapper inherits any.
  const parent: unknown = Object.getPrototypeOf(method);
  const mayInherit = typeof parent === 'function' && parent !== Function.prototype;
  const keys: unknown[] = mayInherit ? Reflect.getMetadataKeys(method) : Reflect.getOwnMetadataKeys(method);
  if (keys.length === 0) return noKinds;
  const kinds: HandlerKind[] = [];
  if (keys.includes('path') && keys.includes('method')) kinds.push('route');
  if (keys.includes(HANDLER_TYPE)) kinds.push(messageKindOf(method));
  if (keys.includes('websockets:message_mapping')) kinds.push('gateway');
  if (RESOLVER_KEYS.some((key) => keys.includes(key))) kinds.push('resolver');
  return kinds;
}

export function isHandlerMethod(method: object): boolean {
  return handlerKindsOf(method).length > 0;
}

function messageKindOf(method: object): HandlerKind {
  if (Reflect.getMetadata('microservices:transport', method) !== GRPC_TRANSPORT) return 'message';
  const patterns = patternsOf(method) as ({ streaming?: string } | undefined)[];
  return patterns.some((pattern) => ['rx_stream', 'pt_stream'].includes(pattern?.streaming ?? ''))
    ? 'grpc-stream'
    : 'grpc';
}

export function patternsOf(method: object | null): unknown[] {
  // `method` is null in the `ArgumentsHost` of an exception filter.
  return [(method && Reflect.getMetadata('microservices:pattern', method)) ?? []].flat();
}

export function isMicroserviceHandler(method: object): boolean {
  return Reflect.hasMetadata(HANDLER_TYPE, method);
}

export function isEventHandler(method: object): boolean {
  return Reflect.getMetadata(HANDLER_TYPE, method) === EVENT_HANDLER;
}

export function isReferenceResolver(method: object): boolean {
  return Reflect.hasMetadata(REFERENCE_RESOLVER, method);
}

/** Whether a class is an `@ObjectType()`, or has the name of the type that a schema-first resolver is for. */
export function isResolvedType(resolver: Class, methodName: string, candidate: unknown): boolean {
  if (typeof candidate !== 'function') return false;
  const method = Reflect.get(resolver.prototype as object, methodName) as object;
  const name: unknown = Reflect.getMetadata(RESOLVER_TYPE, method) ?? Reflect.getMetadata(RESOLVER_TYPE, resolver);
  return candidate.name === name || Reflect.getMetadata('graphql:class_type', candidate) === 'objectType';
}

export function isControllerClass(type: object): boolean {
  return Reflect.hasMetadata('__controller__', type);
}

export function isGatewayClass(type: object): boolean {
  return Boolean(Reflect.getMetadata('websockets:is_gateway', type));
}

/** The class in `@Args({ type: () => [Item] })`, where the installed @nestjs/graphql records it. */
export function graphqlTypeOf(type: Class, methodName: string, index: number): unknown {
  const entries = Reflect.getMetadata('graphql:args_type', type, methodName) as
    { index: number; typeFn?: () => unknown }[] | undefined;
  return [entries?.find((entry) => entry.index === index)?.typeFn?.()].flat(Infinity)[0];
}
