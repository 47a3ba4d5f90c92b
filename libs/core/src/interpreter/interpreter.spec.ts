import { describe, expect, it } from '@jest/globals';
import { createValidator, NotNull } from 'nestjs-method-validation/core';

class Tagged {
  @NotNull() tag: unknown;
}

describe('the interpreter, on a property whose only test is for null', () => {
  it.each([
    [{}, ['NotNull']],
    [{ tag: null }, ['NotNull']],
    [{ tag: 0 }, []],
  ])('gives %j the codes %j', (value, codes) => {
    const violations = createValidator({ compile: false }).validateSync(value, { type: Tagged });

    expect(violations.map(({ code }) => code)).toEqual(codes);
  });
});
