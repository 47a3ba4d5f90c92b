import { Logger, StreamableFile } from '@nestjs/common';
import type { Group } from '../../../core/src/index.js';
import {
  asksToStrip,
  BoundedCache,
  cascades,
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
import type { MethodDescription } from '../reflection/method-description.js';
import { isAsyncIterable, mapResult } from './map-result.js';
import { originKeeper } from './transform-sources.js';

/** Gives what a transport is to get in the place of a handler's result. */
export type ResultFilter = (result: unknown, args: readonly unknown[]) => unknown;

const logger = new Logger('ValidationModule');
const strippersPerHandler = 64;

/** Undefined where the result goes out as it is. It does not depend on whether the result is checked. */
export function resultFilterOf(
  engine: Engine,
  method: MethodDescription,
  contextType: string,
): ResultFilter | undefined {
  const { catalog } = engine;
  const { validated, fixedGroups } = method;
  if (!validated) return undefined;
  const model = catalog.methodModel(method.type, method.name);
  if (engine.options.unknownProperties.results !== 'strip' && !asksToStrip(catalog, model.returns)) return undefined;

  const element = resultElementOf(catalog, model);
  if (!hasShape(element)) return element.allowed ? undefined : shapelessReporter(method.location);
  const reader = readsByName(method, contextType) ? 'schema' : 'json';
  const stripperFor = (groups: readonly Group[]): ResultStripper | undefined =>
    createResultStripper(engine, element, groups, { reader, onCopy: originKeeper() });
  if (fixedGroups) {
    const strip = stripperFor(fixedGroups);
    return strip && ((result, args) => mapResult(result, (value) => strip(value, args)));
  }
  const strippers = new BoundedCache<string, ResultStripper>(strippersPerHandler);
  const groupsOf = validated.groups as (args: readonly unknown[]) => readonly Group[] | undefined;
  return (result, args) =>
    mapResult(result, (value) => {
      const groups = groupsOf(args) ?? [];
      return getOrCreate(strippers, groupsKey(groups), () => stripperFor(groups) ?? ((whole) => whole))(value, args);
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
function shapelessReporter(location: string): ResultFilter {
  let isReported = false;
  const look = (value: unknown): unknown => {
    if (isReported || !isData(Array.isArray(value) ? value[0] : value)) return value;
    isReported = true;
    logger.warn(
      `${location} returned an object that was not stripped, since nothing declares its properties. ` +
        'Add @Returns(Valid(() => View)), or @Returns(Allow()) to send it whole',
    );
    return value;
  };
  const watch: ResultFilter = (result, args) => {
    if (isReported || !isObject(result) || (isAsyncIterable(result) && !isThenable(result))) return result;
    return isThenable(result) ? Promise.resolve(result).then((value) => watch(value, args)) : mapResult(result, look);
  };
  return watch;
}

function isData(value: unknown): boolean {
  return valueTypes.object.test(value) && !(value instanceof StreamableFile || value instanceof Response);
}
