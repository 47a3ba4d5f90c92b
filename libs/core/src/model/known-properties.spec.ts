import { describe, expect, it } from '@jest/globals';
import { ConvertGroup, Default, NotNull, Ordered, Rules, toStandardSchema, Valid } from 'nestjs-method-validation/core';
import { checkSync } from '../../../../test/support/violations.js';

class Item {
  @NotNull({ groups: [Default, 'saved'] }) name: string;
}
const id = { id: NotNull() };

describe('path rules beside a cascade', () => {
  class Converted {
    @Valid() @ConvertGroup(Default, 'saved') @Rules(id) item: Item;
  }
  class ConditionalRules {
    @Valid() @Rules(id, { when: () => true }) item: Item;
  }
  class ConditionalCascade {
    @Valid(() => Item, { when: () => true }) @Rules(id) item: unknown;
  }

  it.each([Converted, ConditionalRules, ConditionalCascade])('run, and make properties known, in %p', (type) => {
    const check = (item: object) => checkSync({ item }, { type }, { unknownProperties: 'reject' });
    expect(check({})).toEqual(['item.name: NotNull', 'item.id: NotNull']);
    expect(check({ name: '', id: 1, extra: 1 })).toEqual(['item.extra: UnknownProperty']);
  });

  it('are not converted in members either', () => {
    class List {
      @Valid(() => Item) @ConvertGroup(Default, 'saved') @Rules(id) items: Item[];
    }
    expect(checkSync({ items: [{}] }, { type: List })).toEqual(['items[0].name: NotNull', 'items[0].id: NotNull']);
  });
});

describe('the fields of a cross-field rule', () => {
  @Ordered(['from', 'to'])
  class Span {
    from: number;
    to: number;
  }

  it('are neither rejected nor stripped', () => {
    expect(checkSync({ from: 1, to: 2 }, { type: Span }, { unknownProperties: 'reject' })).toEqual([]);
    const schema = toStandardSchema(Span, { unknownProperties: 'strip' });
    expect(schema['~standard'].validate({ from: 2, to: 1 })).toMatchObject({ issues: [{ path: ['to'] }] });
  });
});
