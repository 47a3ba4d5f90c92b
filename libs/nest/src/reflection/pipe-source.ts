import type { PipeTransform } from '@nestjs/common';
import { getOrCreate } from '../../../core/src/internal.js';

const writtenKeys = new WeakMap<object, string[]>();

/** The keys that a pipe sets and does not read: `body.tenantId = id`, or `{ ...body, tenantId }`. */
export function keysWrittenBy(pipe: unknown): string[] {
  const { transform } = pipe as PipeTransform;
  return getOrCreate(writtenKeys, transform, () => {
    const source = String(transform);
    const namesAt = (pattern: RegExp, text = source): string[] =>
      [...text.matchAll(pattern)].map(([, name = '']) => name);
    const literals = namesAt(/(?:\{\s*\.\.\.[\w$]+|Object\.assign\([^;]*?[\w$)]\s*,\s*\{)([^;]*)/g);
    const written = [
      ...namesAt(/\.([\w$]+)\s*=(?![=>])/g),
      ...literals.flatMap((literal) => namesAt(/(?:^|,)\s*([\w$]+)\s*(?=[:,}])/g, literal)),
    ];
    const [, input] = /^[^(=]*\(\s*([\w$]+)|^(?:async\s+)?([\w$]+)\s*=>/.exec(source)?.filter(Boolean) ?? [];
    const reads = [...source.matchAll(/(?<![\w$.])([\w$]+)\??\.([\w$]+)(?![\w$]|\s*=(?![=>]))/g)];
    const read = [
      ...reads.flatMap(([, holder, key]) => (holder === input ? [key] : [])),
      ...[...source.matchAll(/\{([^{}]*)\}\s*=\s*([\w$]+)\s*[;,\n]/g)].flatMap(([, keys = '', from]) =>
        from === input ? namesAt(/([\w$]+)/g, keys) : [],
      ),
    ];
    return input === undefined ? [] : written.filter((key) => !read.includes(key));
  });
}
