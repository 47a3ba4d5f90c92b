import { PassThrough, Readable } from 'node:stream';
import { describe, expect, it } from '@jest/globals';
import { of } from 'rxjs';
import {
  createValidator,
  Each,
  IsString,
  Keys,
  Min,
  NotNull,
  Rules,
  RulesFor,
  Sensitive,
  Valid,
} from 'nestjs-method-validation/core';
import { checkSync } from '../../../../test/support/violations.js';

class Item {
  @Min(1) qty?: number;
  @Min(0) size?: number;
}
const bad = { qty: 0 };

class Shelf<T> {
  readonly #items: T[];
  constructor(...items: T[]) {
    this.#items = items;
  }
  get size() {
    return this.#items.length;
  }
  *[Symbol.iterator]() {
    yield* this.#items;
  }
}
function* generate() {
  yield bad;
}
async function* generateLater() {
  yield bad;
}

const unreadable: Record<string, () => object> = {
  'a generator': generate,
  'an async generator': generateLater,
  'an array iterator': () => [bad].values(),
  'a stream': () => Readable.from([bad]),
  'a web stream': () => new ReadableStream(),
  'an async iterable literal': () => ({ [Symbol.asyncIterator]: generateLater }),
  'an iterable over one iterator': (iterator = generate()) => ({ [Symbol.iterator]: () => iterator }),
  'a relation that is not loaded': () =>
    new (class Collection {
      [Symbol.iterator]() {
        throw new Error('not initialized');
      }
    })(),
  'a WeakSet': () => new WeakSet([bad]),
};
const others: Record<string, () => object> = {
  'an iterable class': () => new Shelf(bad),
  'an iterable literal': () => ({ [Symbol.iterator]: generate }),
  'a bare iterator': () => ({ next: () => ({ value: bad }) }),
  'an Observable': () => of(bad),
  'a thenable query': () =>
    new (class Query {
      then() {}
    })(),
};

describe('where one object is expected', () => {
  class Holder {
    @Valid() one?: Item;
    @Valid(() => Item) erased?: unknown;
    @Valid(() => Object) own?: unknown;
    @Rules({ qty: Min(1) }) ruled?: unknown;
  }

  it.each(Object.entries({ ...unreadable, ...others }))('%s is refused', (_, make) => {
    expect(checkSync({ one: make(), erased: make(), own: make(), ruled: make() }, { type: Holder })).toEqual([
      'one: Type',
      'erased: Type',
      'own: Type',
      'ruled: Type',
    ]);
  });

  it('an item may have a method called next, and a class with rules may be iterable', () => {
    class Page extends Shelf<Item> {
      @NotNull() title?: string;
    }
    class Book {
      @Valid() page?: Page;
    }
    expect(checkSync({ one: { qty: 0, next: () => 1 }, own: new Page() }, { type: Holder })).toEqual([
      'one.qty: Min',
      'own.title: NotNull',
    ]);
    expect(checkSync({ page: new Page() }, { type: Book })).toEqual(['page.title: NotNull']);
  });
});

describe('where members are expected', () => {
  class Items extends Array<Item> {}
  class Holder {
    @Valid(() => Item) shelf?: Shelf<Item>;
    @Valid(() => Item) list?: Items;
    @Each(Valid(() => Item)) each?: Iterable<Item>;
    @Keys(IsString()) keys?: unknown;
    @RulesFor(Item, { qty: Min(1) }) searched?: unknown;
  }
  const check = (value: object) => checkSync(value, { type: Holder });

  it('an iterable that can be read again is cascaded into', () => {
    const shelf = new Shelf({ qty: 1 }, bad);
    const searched = { shelf: new Shelf(Object.assign(new Item(), bad)) };
    expect(check({ shelf, list: Items.of(bad), each: { [Symbol.iterator]: generate }, searched })).toEqual([
      'shelf[1].qty: Min',
      'list[0].qty: Min',
      'each[0].qty: Min',
      'searched.shelf[0].qty: Min',
    ]);
  });

  it.each(Object.entries(unreadable))('%s is refused', (_, make) => {
    expect(check({ shelf: make(), each: make(), keys: make(), searched: make() })).toEqual([
      'shelf: Type',
      'each: Each',
      'keys: Keys',
      'searched: Type',
    ]);
  });

  it('a refused generator is left unread, and a stream inside a searched object is no fault', () => {
    const each = generate();
    expect(check({ each, searched: { upload: new PassThrough() } })).toEqual(['each: Each']);
    expect([...each]).toEqual([bad]);
  });
});

describe('members whose paths print alike', () => {
  class Slots {
    @Each(NotNull()) byOwner?: Map<unknown, unknown>;
    @Each(IsString()) byName?: Record<string, unknown>;
    @Sensitive() @Each(IsString()) secrets?: Record<string, unknown>;
  }
  const long = 'k'.repeat(200);
  const nulls = (...keys: unknown[]) => new Map(keys.map((key) => [key, null]));

  it.each([
    [{ byOwner: nulls({ id: 1 }, { id: 2 }) }],
    [{ byOwner: nulls(1, '1') }],
    [{ byName: { [`${long}a`]: 1, [`${long}b`]: 1 } }],
    [{ secrets: { a: 1, b: 1 } }],
  ])('are each reported: %#', (value) => {
    const [first, second, ...more] = createValidator().validateSync(value, { type: Slots });
    expect([second.path, more]).toEqual([first.path, []]);
  });
});
