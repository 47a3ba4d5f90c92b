import { Logger, StreamableFile } from '@nestjs/common';
import type { Group } from '../../../core/src/index.js';
import {
  asksToStripResult,
  BoundedCache,
  cascades,
  createResultStripper,
  type Element,
  type Engine,
  getOrCreate,
  groupsKey,
  isObject,
  isSet,
  isThenable,
  resultElementOf,
  type ResultStripper,
  valueTypes,
} from '../../../core/src/internal.js';
import { handlerKindsOf } from '../nest-internals/handler-metadata.js';
import { sendsOwnResponse } from '../nest-internals/routes.js';
import type { MethodDescription } from '../reflection/method-description.js';
import { isAsyncIterable, mapResult } from './map-result.js';
import { originKeeper } from './transform-sources.js';

/** Gives what a transport is to get in the place of a handler's result. */
export type ResultFilter = (result: unknown, args: readonly unknown[]) => unknown;

/** Logs a value that goes out whole. `property` is its place in the result, unless it is the result itself. */
type Reporter = (value: unknown, property?: string) => void;

const logger = new Logger('ValidationModule');
const strippersPerHandler = 64;
const undeclared =
  'nothing declares its properties. Add @Returns(Valid(() => View)), or @Returns(Allow()) to send it whole';
const undeclaredAt = (property: string): string =>
  `nothing declares the properties of ${property}. Give it a class or a type, as in @Valid(() => View), or add @Valid(() => Object, { unknownProperties: 'keep' }) to send it whole`;
const unvalidated = 'it is not validated. Add @Validated(), or @SkipValidation() to send it whole';

/** Undefined where the result goes out as it is. It does not depend on whether the result is checked. */
export function resultFilterOf(
  engine: Engine,
  method: MethodDescription,
  contextType: string,
): ResultFilter | undefined {
  const { catalog } = engine;
  const { validated, fixedGroups } = method;
  const stripsAll = engine.options.unknownProperties.results === 'strip';
  if (sendsOwnResponse(method.type, method.name)) return undefined;
  if (!validated) return stripsAll && !method.isSkipped ? watcher(reporter(method.location, unvalidated)) : undefined;
  const model = catalog.methodModel(method.type, method.name);
  if (!stripsAll && !asksToStripResult(catalog, model.returns)) return undefined;

  const element = resultElementOf(catalog, model);
  const report = reporter(method.location, undeclared);
  if (!hasShape(element)) return element.allowed ? undefined : watcher(report);
  const root = element.location();
  const onUndeclared = (value: object, location: string): void => {
    if (!location.startsWith(root)) report(value, location);
    else if (!element.allowed) report(value);
  };
  const reader = readsByName(method, contextType) ? 'schema' : 'json';
  const stripperFor = (groups: readonly Group[]): ResultStripper =>
    createResultStripper(engine, element, groups, { reader, onCopy: originKeeper(), onUndeclared }) ??
    ((value) => value);
  if (fixedGroups) {
    const strip = stripperFor(fixedGroups);
    return (result, args) => mapResult(result, (value) => strip(value, args));
  }
  const strippers = new BoundedCache<string, ResultStripper>(strippersPerHandler);
  const groupsOf = validated.groups as (args: readonly unknown[]) => readonly Group[] | undefined;
  return (result, args) =>
    mapResult(result, (value) => {
      const groups = groupsOf(args) ?? [];
      return getOrCreate(strippers, groupsKey(groups), () => stripperFor(groups))(value, args);
    });
}

/** GraphQL and gRPC ask a result for the fields of their own schema, where all others write it as JSON. */
function readsByName({ type, name }: MethodDescription, contextType: string): boolean {
  if (contextType !== 'rpc') return contextType === 'graphql';
  const kinds = handlerKindsOf(Reflect.get(type.prototype as object, name) as object);
  return kinds.includes('grpc') || kinds.includes('grpc-stream');
}

/** A library's class with methods is `opaque`: the declared types do not have its properties. */
function hasShape(element: Element): boolean {
  return cascades(element) || !['any', 'opaque'].includes(element.declared?.type.kind ?? 'any');
}

/**
 * Start-up cannot tell a `Promise<void>` from a `Promise<User>`, so the first object that goes out whole is logged, once
 * for each place.
 */
function reporter(location: string, reason: string): Reporter {
  const reported = new Set<string | undefined>();
  return (value, property) => {
    if (reported.has(property) || !holdsData(value)) return;
    reported.add(property);
    const what = isAsyncIterable(value as object) ? 'a stream' : 'an object';
    logger.warn(
      `${location} returned ${what} that was not stripped, since ${property ? undeclaredAt(property) : reason}`,
    );
  };
}

/** A Node.js or web stream is reported without a look at its items, since the transport has to get the stream itself. */
function watcher(report: Reporter): ResultFilter {
  const pass = (value: unknown): unknown => {
    report(value);
    return value;
  };
  const watch = (result: unknown): unknown => {
    if (isThenable(result)) return Promise.resolve(result).then(watch);
    const isStream = isObject(result) && isAsyncIterable(result) && ('pipe' in result || !('next' in result));
    return isStream ? pass(result) : mapResult(result, pass);
  };
  return watch;
}

/** Whether the client could see an object's properties, as it could not those of a file, an ObjectId or a stream of bytes. */
function holdsData(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(holdsData);
  if (isSet(value)) return holdsData([...value]);
  if (!valueTypes.object.test(value) || value instanceof StreamableFile || value instanceof Response) return false;
  const { toJSON, readableObjectMode } = value as { toJSON?: unknown; readableObjectMode?: boolean };
  return typeof toJSON === 'function' ? isObject(toJSON.call(value)) : readableObjectMode !== false;
}
