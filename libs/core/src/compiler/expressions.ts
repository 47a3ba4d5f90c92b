import { conjunction, type Code, js, noCode } from '../codegen/code.js';
import type { SourceBuilder } from '../codegen/source-builder.js';
import { prototypeSource } from '../codegen/type-tests.js';
import type { ObjectStep, PropertyStep, TestStep, UnknownKeysStep } from '../plan/plan.js';
import { matchSource } from './lower-regexp.js';
import type { Position } from './position.js';

export function testSource(
  { test, inline }: TestStep,
  at: Pick<Position, 'value' | 'type'>,
  source: SourceBuilder,
): Code {
  const { constant } = source;
  const { value, type } = at;
  const fallback = js`${constant(test)}(${value})`;
  return (
    inline?.({ value, type, fallback, constant, matches: (regexp) => matchSource(regexp, value, source) }) ?? fallback
  );
}

export function readSource({ read }: PropertyStep, owner: Code, { constant }: SourceBuilder): Code {
  return typeof read === 'function' ? js`${constant(read)}(${owner})` : js`${owner}[${constant(read)}]`;
}

/** Up to this many names, comparing a key with each is faster than a look-up. */
const fewNames = 24;

export function isUnknownKeySource({ known }: UnknownKeysStep, key: Code, { constant }: SourceBuilder): Code {
  if (!(known instanceof Set) || known.size > fewNames) return js`!${constant(known)}.has(${key})`;
  return conjunction([...known].map((name) => js`${key} !== ${constant(name)}`));
}

/** The test of `isDirect`, as source text. */
export function isDirectSource({ prototype }: ObjectStep, value: Code, { constant }: SourceBuilder): Code {
  const isPlain = js`${prototypeSource(value)} === ${constant(Object.prototype)}`;
  const isNoIterator = js`${value}[${constant(Symbol.iterator)}] === undefined &&
    ${value}[${constant(Symbol.asyncIterator)}] === undefined && typeof ${value}.next !== 'function'`;
  const isDeclared = prototype ? js` || Object.getPrototypeOf(${value}) === ${constant(prototype)}` : noCode;
  return js`(${isPlain} && ${isNoIterator}${isDeclared})`;
}
