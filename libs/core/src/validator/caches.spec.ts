import { describe, expect, it, jest } from '@jest/globals';
import { createValidator, defineConstraint, NotNull, Valid } from 'nestjs-method-validation/core';

/** How many entries the maps, sets and arrays reachable from `root` hold, those of weak maps included. */
function entriesUnder(root: object, weakEntries: Map<object, unknown[]>) {
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (typeof value !== 'object' || value === null) continue;
    const inside =
      value instanceof Map || value instanceof Set
        ? [...value].flat()
        : (weakEntries.get(value) ?? Object.values(value));
    for (const member of inside) reached.add(member);
  }
  return reached.size;
}

describe('what a validator remembers', () => {
  const Echo = defineConstraint({
    name: 'Echo',
    isValid(value: string, context) {
      context.addViolation({ code: value, template: `${value} {validatedValue}` });
      return false;
    },
  });
  class Inner {
    @NotNull() name: string;
  }
  class Form {
    @Echo() text: string;
    @Valid() inner: Inner;
  }

  it('does not grow with thousands of distinct groups, locales and messages', () => {
    const weakEntries = new Map<object, unknown[]>();
    const { set } = WeakMap.prototype;
    const spy = jest.spyOn(WeakMap.prototype, 'set').mockImplementation(function (
      this: WeakMap<object, unknown>,
      key,
      value,
    ) {
      // Only classes and their models outlive a plan, so only entries under such keys can pile up.
      const isLasting = typeof key === 'function' || 'properties' in (key as object);
      if (isLasting) weakEntries.set(this, [...(weakEntries.get(this) ?? []), value]);
      return set.call(this, key, value);
    });
    const validator = createValidator();
    const sizeAfter = (from: number, to: number) => {
      for (let index = from; index < to; index++) {
        validator.validateSync(
          { text: `text ${index}`, inner: {} },
          { type: Form, groups: ['Default', `group ${index}`], locale: `xx-${index}` },
        );
      }
      return entriesUnder(validator, weakEntries);
    };
    const [early, late] = [sizeAfter(0, 500), sizeAfter(500, 3000)];
    spy.mockRestore();
    expect(early).toBeGreaterThan(500);
    expect(late).toBeLessThanOrEqual(early);
  });
});
