// Keys in a handler's input that are not the client's: those that a pipe added, and GraphQL's `__typename`. They are
// found before binding, which may strip them, and are put back after it.
import type { ExecutionContext } from '@nestjs/common';
import {
  type Catalog,
  classOf,
  getOrCreate,
  isObject,
  isPlainObject,
  markApplicationKey,
  markApplicationValue,
  shapeOf,
  sharedState,
} from '../../../core/src/internal.js';
import { extractedQueryOf } from '../nest-internals/hooks/call-note.js';
import type { ClientArgument } from './client-arguments.js';
import { holdsObjects, sentValueOf } from './piped-input.js';

type Fields = Record<string, unknown>;

/** An object in the input, with the path that leads to it. */
interface Place {
  readonly parent?: Place;
  readonly key?: string;
  readonly value: Fields;
}

export interface ApplicationKey {
  readonly place: Place;
  readonly key: string;
  readonly value: unknown;
}

/** Which other new keys count as the application's: all, those whose name the client has not used, or none. */
export type Trust = 'all' | 'unused' | 'none';

/** What the pipes of one argument were given. */
interface PipeInput {
  /** A copy, since a pipe may change the input itself. */
  readonly sent: unknown;
  /** The keys that the pipes' code assigns, by name or by path. */
  readonly written: ReadonlySet<string>;
  readonly trust: Trust;
  /** Keys of the client that the pipes did not get. */
  readonly setAside?: object;
}

/** No pipe's code names a longer path, and following one for each key would make deep input slow. */
const mostSteps = 16;

/** By the input as Nest found it, and by the position of the parameter. */
const pipeInputs = sharedState('pipeInputs', () => new WeakMap<object, PipeInput[]>());

export function notePipeInput(input: object, index: number, given: PipeInput): void {
  getOrCreate(pipeInputs, input, () => [])[index] = given;
}

/** The keys of an argument that are not the client's. Call it before the argument is bound. */
export function applicationKeysOf(
  value: unknown,
  argument: ClientArgument,
  context: ExecutionContext,
): ApplicationKey[] | undefined {
  if (!isObject(value)) return undefined;
  if (argument.isReference) return typeNames(value);
  const given = pipeInputOf(argument, context);
  return given && addedKeys(value, given);
}

/** Gives back the keys that the pipes did not get, since binding may read them: `ids[]`, or what a `@Transform` asks for. */
export function withKeysSetAside(value: unknown, argument: ClientArgument, context: ExecutionContext): unknown {
  const setAside = pipeInputOf(argument, context)?.setAside;
  return setAside && isPlainObject(value) ? { ...setAside, ...value } : value;
}

function pipeInputOf(argument: ClientArgument, context: ExecutionContext): PipeInput | undefined {
  const extracted = argument.in === 'query' ? extractedQueryOf(context, argument.index) : undefined;
  const input = extracted ?? sentValueOf(argument, context);
  return isObject(input) ? pipeInputs.get(input)?.[argument.index] : undefined;
}

/**
 * The keys that pipes have added, at any depth. A pipe may also rename or unwrap what the client sent, and that must not
 * pass for the application's own. So unless a pipe's code assigns a key, it counts only if the object has lost none of
 * the client's keys, and the client has not used its name anywhere.
 */
function addedKeys(piped: unknown, { sent, written, trust }: PipeInput): ApplicationKey[] {
  const added: ApplicationKey[] = [];
  let names: ReadonlySet<string> | undefined;
  const originals = new Map<unknown, unknown>([[piped, sent]]);
  for (const place of placesIn(piped, (inner) => originals.has(inner))) {
    const { value: holder } = place;
    const original = originals.get(holder) as Fields;
    if (!isObject(original) || Array.isArray(original) !== Array.isArray(holder)) continue;
    let isExtended: boolean | undefined;
    for (const [key, value] of Object.entries(holder)) {
      const before = Object.hasOwn(original, key) ? original[key] : undefined;
      if (isObject(before) && isObject(value)) originals.set(value, before);
      if (value === undefined || (before === undefined && Array.isArray(holder))) continue;
      if (before === undefined) {
        isExtended ??= trust === 'unused' && hasAllKeys(holder, original);
        const isWritten =
          trust === 'all' || (!key.includes('.') && (written.has(key) || written.has(pathOf(place, key))));
        if (!isWritten && !(isExtended && !(names ??= namesIn(sent)).has(spelling(key)))) continue;
        added.push({ place, key, value });
      }
      if (!holdsObjects(before)) markLoaded(value);
    }
  }
  return added;
}

/** Marks class instances as the application's values. One that replaces an id, or nothing, was loaded by a pipe. */
function markLoaded(value: unknown): void {
  for (const item of [value].flat()) {
    if (isObject(item) && !Array.isArray(item) && !isPlainObject(item)) markApplicationValue(item);
  }
}

/** Each `__typename` in the representation of a federated entity. */
function typeNames(representation: unknown): ApplicationKey[] {
  return [...placesIn(representation, () => true)].flatMap((place) => {
    const { __typename: value } = place.value;
    return typeof value === 'string' ? { place, key: '__typename', value } : [];
  });
}

/**
 * Puts the keys back into the bound value, and marks them so that they do not count as unknown properties. A property
 * that has rules keeps its bound value.
 */
export function keepKeys(catalog: Catalog, bound: unknown, keys: readonly ApplicationKey[]): void {
  for (const { place, key, value } of keys) {
    const holder = objectAt(bound, place);
    if (!isObject(holder)) continue;
    const type = classOf(holder);
    const { accessTo, presets } = shapeOf(type);
    if (accessTo(key) !== 'data') continue;
    const hasDefault = type && presets.includes(key) && !catalog.classModel(type).properties.has(key);
    if (hasDefault || Reflect.get(holder, key) === undefined) Reflect.set(holder, key, value);
    markApplicationKey(holder, key);
  }
}

/** The objects and arrays in a value, nearest first. `enters` is asked once the caller has seen an object's holder. */
function* placesIn(root: unknown, enters: (inner: object) => boolean): Generator<Place> {
  const places = new Map<object, Place>(isObject(root) ? [[root, { value: root as Fields }]] : []);
  for (const parent of places.values()) {
    yield parent;
    for (const [key, value] of Object.entries(parent.value)) {
      const isNew = isObject(value) && !ArrayBuffer.isView(value) && !places.has(value);
      if (isNew && enters(value)) places.set(value, { parent, key, value: value as Fields });
    }
  }
}

function objectAt(root: unknown, place: Place): unknown {
  const keys: string[] = [];
  for (let at = place; at.parent; at = at.parent) keys.push(at.key as string);
  return keys.reduceRight((holder, key) => (isObject(holder) ? (holder as Fields)[key] : undefined), root);
}

/** The keys that lead to a key, without the positions in lists: `tags.tenantId`. */
function pathOf(place: Place, key: string): string {
  const keys = [key];
  for (let at = place, left = mostSteps; at.parent; at = at.parent) {
    if (left-- === 0) return '';
    if (!Array.isArray(at.parent.value)) keys.unshift(at.key as string);
  }
  return keys.join('.');
}

/** A key without case and separators, so that `first_name` and `firstName` compare equal. */
function spelling(key: string): string {
  return key.replaceAll(/[^\p{L}\p{N}]/gu, '').toLowerCase();
}

function hasAllKeys(holder: object, original: object): boolean {
  const kept = new Set(Object.keys(holder).map(spelling));
  return Object.keys(original).every((key) => kept.has(spelling(key)));
}

/** The keys of the input at any depth, with those of JSON that it holds as text. */
function namesIn(sent: unknown): Set<string> {
  const names = new Set<string>();
  const roots = [sent];
  for (const root of roots) {
    for (const [key, value] of [...placesIn(root, () => true)].flatMap((place) => Object.entries(place.value))) {
      names.add(spelling(key));
      if (typeof value === 'string' && holdsObjects(value)) roots.push(parseJson(value));
    }
  }
  return names;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
