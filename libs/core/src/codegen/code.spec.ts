import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { join, js } from './code.js';
import { SourceBuilder } from './source-builder.js';

describe('generated code', () => {
  const text = 'globalThis.reached = true';

  it('takes no plain string, by type and at run time', () => {
    const source = new SourceBuilder();
    const attempts = [
      // @ts-expect-error A string is not Code.
      () => js`return ${text};`,
      // @ts-expect-error Nor is an object that prints as one.
      () => js`return ${{ toString: () => text }};`,
      // @ts-expect-error Only a template may be tagged.
      () => js([text]),
      // @ts-expect-error A string is not Code.
      () => join([js`1`, text]),
      // @ts-expect-error A string is not Code.
      () => join([js`1`, js`2`], text),
      // @ts-expect-error A string is not Code.
      () => source.variable(text),
      // @ts-expect-error A string is not Code.
      () => source.build(text),
    ];
    for (const attempt of attempts) expect(attempt).toThrow(/takes only Code|is a template tag/);
  });

  it('gives any data back unchanged through a constant', () => {
    const data = fc.oneof(
      fc.anything({ withBigInt: true }),
      fc.string({ unit: fc.constantFrom(...'\'"`\\${}\n\u2028/*') }),
      fc.constantFrom(-0, NaN, -Infinity),
    );
    fc.assert(
      fc.property(data, (given) => {
        const source = new SourceBuilder();
        expect(source.build(js`return ${source.constant(given)};`)).toBe(given);
      }),
      { seed: 1 },
    );
  });
});
