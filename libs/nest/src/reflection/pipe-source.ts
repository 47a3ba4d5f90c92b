import type { PipeTransform } from '@nestjs/common';
import { getOrCreate } from '../../../core/src/internal.js';

const known = new WeakMap<object, string[]>();

const firstParameter = /^(?:[^(=]*\(\s*|async\s+)?([\w$]+)/;
const assignment = /(?<![\w$.])([\w$]+)\.([\w$]+)\s*=(?![=>])/g;
const read = /(?<![\w$]|[^.]\.)([\w$]+)\??\.([\w$]+)(?![\w$]|\s*=(?![=>]))/g;
const destructuring = /\{([^{}]*)\}\s*=\s*([\w$]+)\s*[;,\n]/g;
const spread = /\.\.\.([\w$]+)/g;
const makesResult = /\.\.\.|Object\.assign\(|return\s*\{|=>\s*\(\{/;
const literalKey = /[{,]\s*([\w$]+)\s*(?=[:,}])/g;

/**
 * The keys that a pipe's `transform` sets whatever the client sent, as far as its source shows: `body.tenantId = id`, or
 * `{ ...body, tenantId }`. A key that it also reads from its input is left out, since its value may be the client's.
 */
export function keysWrittenBy(pipe: unknown): string[] {
  const { transform } = pipe as PipeTransform;
  return typeof transform === 'function' ? getOrCreate(known, transform, () => keysWrittenIn(String(transform))) : [];
}

function keysWrittenIn(source: string): string[] {
  const all = (pattern: RegExp, text = source): string[][] => [...text.matchAll(pattern)].map(([, ...parts]) => parts);
  const input = firstParameter.exec(source)?.[1];
  // A later spread may override a key.
  const literals = source.split(';').flatMap((part) => (makesResult.test(part) ? part.split('...').slice(-1) : []));
  const written = [
    ...all(assignment).flatMap(([holder, key = '']) => (holder === input ? key : [])),
    ...literals.flatMap((literal) => all(literalKey, literal).flat()),
  ];
  const inputs = [input, ...all(spread).flat()];
  const readKeys = [
    ...all(read).flatMap(([holder, key]) => (inputs.includes(holder) ? key : [])),
    ...all(destructuring).flatMap(([keys = '', holder]) => (inputs.includes(holder) ? keys.split(/[^\w$]+/) : [])),
  ];
  return written.filter((key) => !readKeys.includes(key));
}
