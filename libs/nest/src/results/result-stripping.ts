import { Logger, StreamableFile } from '@nestjs/common';
import type { Group } from '../../../core/src/index.js';
import {
  asksToStripResult,
  BoundedCache,
  cascades,
  cascadesOf,
  createResultStripper,
  type Element,
  type Engine,
  getOrCreate,
  groupsKey,
  isObject,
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

/** Logs a value that goes out whole, and gives it back. */
type Reporter = (value: unknown) => unknown;

const logger = new Logger('ValidationModule');
const strippersPerHandler = 64;
const undeclared =
  'nothing declares its properties. Add @Returns(Valid(() => View)), or @Returns(Allow()) to send it whole';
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
  const mayBeWhole =
    !stripsAll || element.allowed || cascadesOf(element).some(({ unknownProperties }) => unknownProperties);
  const report = mayBeWhole ? undefined : reporter(method.location, undeclared);
  if (!hasShape(element)) return report && watcher(report);
  const reader = readsByName(method, contextType) ? 'schema' : 'json';
  const stripperFor = (groups: readonly Group[]): ResultStripper => {
    const strip = createResultStripper(engine, element, groups, { reader, onCopy: originKeeper() });
    return (value, args) => {
      const stripped = strip ? strip(value, args) : value;
      // As under `Promise<any[]>`, the shape says nothing of this value.
      if (report && sampleOf(stripped) === sampleOf(value)) report(value);
      return stripped;
    };
  };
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

/** Start-up cannot tell a `Promise<void>` from a `Promise<User>`, so the first object that goes out whole is logged. */
function reporter(location: string, reason: string): Reporter {
  let isReported = false;
  return (value) => {
    if (isReported || !isData(sampleOf(value))) return value;
    isReported = true;
    logger.warn(`${location} returned an object that was not stripped, since ${reason}`);
    return value;
  };
}

/** An async iterable is left alone, since it may be a stream that the transport has to recognise. */
function watcher(report: Reporter): ResultFilter {
  const watch = (result: unknown): unknown => {
    if (isThenable(result)) return Promise.resolve(result).then(watch);
    return isObject(result) && isAsyncIterable(result) ? result : mapResult(result, report);
  };
  return watch;
}

function sampleOf(value: unknown): unknown {
  return Array.isArray(value) ? value[0] : value;
}

/** Whether JSON would show its properties, as it would not those of a file or an ObjectId. */
function isData(value: unknown): boolean {
  if (!valueTypes.object.test(value) || value instanceof StreamableFile || value instanceof Response) return false;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON !== 'function' || isObject(toJSON.call(value));
}
