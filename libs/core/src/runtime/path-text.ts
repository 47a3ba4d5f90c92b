import { shorten } from '../messages/display.js';
import type { PathSegment } from '../messages/violation.js';
import type { PathNode } from './path-node.js';

const needsQuotes = /^$|[[\]"\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u;

/**
 * The last segments of a path, with their text. The same few paths recur in most violations, so each tail caches the
 * tails that have one more segment in front.
 */
export interface Tail {
  readonly first: PathSegment;
  readonly shorter: Tail | undefined;
  readonly length: number;
  /** The text of the tail as a whole path, such as `lines[0]`. */
  readonly path: string;
  /** The text of the tail after another segment, such as `.lines[0]`. */
  readonly rest: string;
  byName: Map<string, Tail> | undefined;
  byIndex: Tail[] | undefined;
  /** The entry of `byName` that was used last. Most tails have only that one, so this saves a look-up. */
  recent: Tail | undefined;
}

function newTail(first: PathSegment = '', path = '', rest = '', shorter?: Tail): Tail {
  const length = shorter ? shorter.length + 1 : 0;
  return { first, shorter, length, path, rest, byName: undefined, byIndex: undefined, recent: undefined };
}

export function segmentsOf(whole: Tail): PathSegment[] {
  const segments = new Array<PathSegment>(whole.length);
  for (let tail = whole, index = 0; tail.shorter; tail = tail.shorter) segments[index++] = tail.first;
  return segments;
}

/**
 * The cache is emptied whenever it reaches this many tails, because input can produce any number of different paths.
 */
const capacity = 2000;
let empty = newTail();
let kept = 0;

/**
 * Formats the path to a value. A key that could be misread is written as a JSON string, and a huge key is shortened.
 */
export function formatPath(parent: PathNode | undefined, key?: PathSegment): Tail {
  let tail = empty;
  for (let above = parent, isMember = false; ; { key, isMember, parent: above } = above) {
    if (typeof key === 'number') tail = tail.byIndex?.[key] ?? lengthen(tail, key, true);
    else if (key !== undefined) tail = isMember ? lengthen(tail, key, true) : named(tail, key);
    if (above === undefined) return tail;
  }
}

function named(tail: Tail, name: string): Tail {
  const { recent } = tail;
  if (recent !== undefined && recent.first === name) return recent;
  return (tail.recent = tail.byName?.get(name)) ?? lengthen(tail, name, false);
}

function lengthen(tail: Tail, key: PathSegment, isMember: boolean): Tail {
  const segment = typeof key === 'string' ? shorten(key) : key;
  const text = String(segment);
  const isQuoted = needsQuotes.test(text) || (!isMember && text.includes('.'));
  const isBracketed = isQuoted || isMember;
  const path = (isBracketed ? `[${isQuoted ? quote(text) : text}]` : text) + tail.rest;
  const longer = newTail(segment, path, isBracketed ? path : `.${path}`, tail);
  if (typeof key === 'number') (tail.byIndex ??= [])[key] = longer;
  else if (key === text && !isMember) (tail.byName ??= new Map()).set(key, longer);
  else return longer;
  if (++kept % capacity === 0) empty = newTail();
  return longer;
}

function quote(key: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(key).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, escape);
}
