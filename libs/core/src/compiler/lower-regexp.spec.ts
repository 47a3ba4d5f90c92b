import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { js, sourceOf } from '../codegen/code.js';
import { characterVariable, matchSource } from './lower-regexp.js';
import { SourceBuilder } from '../codegen/source-builder.js';

function lower(regexp: RegExp) {
  const source = new SourceBuilder();
  const expression = matchSource(regexp, js`text`, source);
  const test = source.build<(text: string) => boolean>(
    js`return (text) => { let ${characterVariable}; return ${expression}; };`,
  );
  return { test, isNative: /^c\d+\.test\(text\)$/.test(sourceOf(expression)) };
}

describe('lowered regular expressions', () => {
  it.each([/^[A-Z]{3}-\d{4}$/, /^\w+$/, /^(?:[a-z]{2,8})$/u, /^\+?\d{6,14}$/, /^(?:^a$)$/])('lowers %s', (regexp) => {
    expect(lower(regexp).isNative).toBe(false);
  });

  it.each([/^a$/i, /^a$/m, /a/, /^a|b$/, /^[^a]$/, /^a+a$/, /^(?:a)(?:b)$/, /^a\$/, /^.$/, /^é$/, /^a+?$/])(
    'leaves %s to RegExp',
    (regexp) => expect(lower(regexp).isNative).toBe(true),
  );

  it('agrees with RegExp on random patterns and texts', () => {
    const atom = fc.constantFrom(
      ...[
        'a',
        'b',
        '-',
        '0',
        '_',
        ' ',
        '/',
        '\\d',
        '\\w',
        '\\.',
        '\\$',
        '\\\\',
        '\\]',
        '[ab]',
        '[a-c]',
        '[a-]',
        '[-a]',
      ],
      ...[
        '[\\d_]',
        '[\\w-]',
        '[\\d-a]',
        '[--0]',
        '[a\\-c]',
        '[a-c-0]',
        '[.$]',
        '[a^]',
        '[[]',
        '[\\]]',
        '[^a]',
        '[]',
        '.',
      ],
      ...['|', '(?:a)', ')(?:', '$', '^', '{', '\\b', '\\s'],
    );
    const quantifier = fc.constantFrom('', '', '', '?', '*', '+', '{2}', '{0}', '{1,2}', '{2,}', '{0,20}', '+?');
    const pattern = fc.array(fc.tuple(atom, quantifier), { maxLength: 4 }).map((parts) => parts.flat().join(''));
    const text = fc.string({ unit: fc.constantFrom(...'aaabbc00-_ ./$\\]^[\né'), maxLength: 5 });
    let matches = 0;
    fc.assert(
      fc.property(
        pattern,
        fc.boolean(),
        fc.constantFrom('', 'u'),
        fc.array(text, { minLength: 60, maxLength: 60 }),
        (body, isGrouped, flags, texts) => {
          let regexp: RegExp;
          try {
            regexp = new RegExp(isGrouped ? `^(?:${body})$` : `^${body}$`, flags);
          } catch {
            return true;
          }
          const { test, isNative } = lower(regexp);
          if (!isNative) matches += texts.filter(test).length;
          return [...texts, 'a'.repeat(16), 'a'.repeat(17)].every((each) => test(each) === regexp.test(each));
        },
      ),
      { seed: 5, numRuns: 2500 },
    );
    expect(matches).toBeGreaterThan(1000);
  });
});
