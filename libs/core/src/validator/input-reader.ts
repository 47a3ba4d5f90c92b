import { createBinder } from '../binding/binder.js';
import { leavesMarkers, restoreSent } from '../binding/restore-sent.js';
import { createInstanceStripper } from '../binding/stripping/index.js';
import { ambiguousSizes } from '../checks/ambiguous-size.js';
import { excludedProperties } from '../checks/dropped-input.js';
import { lostTypesBeneath } from '../checks/lost-type-warnings.js';
import type { PlanRequest } from '../planner/planner.js';
import { removeUncheckedKeys } from '../planner/unchecked-keys.js';
import type { UnionVerdicts } from '../runtime/call.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { isObject } from '../shared/value-types.js';
import { checkedType, type Engine } from './engine.js';
import { RequestCache } from './request-cache.js';

export interface BoundInput {
  readonly sent: unknown;
  /** What the checks are to see. */
  readonly value: unknown;
  readonly hasMarkers: boolean;
}

/** Binds one object of a class outside a handler, for `toStandardSchema` and `validateEach`. */
export interface InputReader {
  bind(sent: unknown): BoundInput;
  /** An empty record for one call of the checks to fill, if the output depends on it. */
  newVerdicts(): UnionVerdicts | undefined;
  /** What the caller gets, once the checks have ended. */
  outputOf(input: BoundInput, unionVerdicts: UnionVerdicts | undefined): unknown;
}

const readers = new WeakMap<Engine, WeakMap<Class, RequestCache<InputReader>>>();

export function inputReaderOf(engine: Engine, type: Class, request: PlanRequest): InputReader {
  const byType = getOrCreate(readers, engine, () => new WeakMap());
  const create = (): RequestCache<InputReader> =>
    new RequestCache(nameOf(checkedType(type)), (asked) => createReader(engine, type, asked));
  return getOrCreate(byType, type, create).get(request);
}

function createReader(engine: Engine, type: Class, { groups = [], partial, source }: PlanRequest): InputReader {
  const element = engine.catalog.rootElement(type, partial);
  const warnings = [lostTypesBeneath, ambiguousSizes, excludedProperties].flatMap((find) =>
    find(engine.catalog, element),
  );
  engine.reporter.report([], warnings);
  const convert = createBinder(engine, element, source === 'text' ? 'text' : 'json', groups);
  const stripInstances = createInstanceStripper(engine, element, groups);
  const bind = (sent: unknown): BoundInput => {
    let value = sent;
    const hasMarkers = convert !== undefined && leavesMarkers(() => (value = convert(sent)));
    return { sent, value, hasMarkers };
  };
  const rootSettings = { partial: false, unknownProperties: engine.options.unknownProperties.input };
  return {
    bind,
    newVerdicts: () => (stripInstances ? new Map() : undefined),
    outputOf(input, unionVerdicts) {
      // An instance is checked as it is, since the rules of its own class may read what stripping drops.
      const stripped = stripInstances ? stripInstances(input.sent) : input.sent;
      const checked = restored(input);
      if (stripped === input.sent) return checked;
      const copy = input.value === input.sent ? stripped : restored(bind(stripped));
      if (unionVerdicts?.size && isObject(checked) && isObject(copy)) {
        removeUncheckedKeys(engine.catalog, unionVerdicts, element, rootSettings, checked, copy);
      }
      return copy;
    },
  };
}

function restored({ value, hasMarkers }: BoundInput): unknown {
  return hasMarkers ? restoreSent(value) : value;
}
