import { describe, expect, it } from '@jest/globals';
import {
  Allow,
  Assert,
  AssertTrue,
  createValidator,
  Each,
  IsString,
  Keys,
  Min,
  NotBlank,
  NotNull,
  Ordered,
  Size,
  Valid,
} from 'nestjs-method-validation/core';
import { checkSync, summary } from '../../../../test/support/violations.js';

class Item {
  @NotNull() @Min(1) qty: number;
}
class GiftItem extends Item {
  @NotBlank() note: string;
}
class Cart {
  @Valid() first?: Item;
  @Valid(() => Item) items?: Item[];
  @Valid(() => Item) set?: Set<Item>;
  @Valid(() => Item) map?: Map<string, Item>;
  @Each(Valid(() => Item)) record?: Record<string, Item>;
  @Valid(() => Object) anything?: unknown;
}
const cart = (value) => checkSync(value, { type: Cart });

describe('Valid', () => {
  it('checks plain objects against the declared class, in every container', () => {
    const bad = { qty: 0 };
    expect(
      cart({
        first: bad,
        items: [{ qty: 1 }, bad],
        set: new Set([bad]),
        map: new Map([['k', bad]]),
        record: { k: bad },
      }),
    ).toEqual(['first.qty: Min', 'items[1].qty: Min', 'set[0].qty: Min', 'map[k].qty: Min', 'record[k].qty: Min']);
  });

  it("goes by the value's class where that is a subclass, and only then", () => {
    class Stranger {
      @NotNull() name: string;
    }
    expect(cart({ first: new GiftItem() })).toEqual(['first.qty: NotNull', 'first.note: NotBlank']);
    expect(cart({ first: new Stranger(), anything: new Stranger() })).toEqual([
      'first.qty: NotNull',
      'anything.name: NotNull',
    ]);
  });

  it('lets no key of the input choose the rules', () => {
    const gift = Object.assign(new GiftItem(), { qty: 1, constructor: Item });
    expect(cart({ first: gift, items: [{ qty: 1, constructor: GiftItem }] })).toEqual(['first.note: NotBlank']);
    expect(cart(JSON.parse('{"first":{"__proto__":{"qty":1}}}'))).toEqual(['first.qty: NotNull']);
  });

  it.each([[[]], ['text'], [5], [() => 1], [new Date()], [new Map()], [Promise.resolve()], [new Uint8Array(1)]])(
    'refuses %p as one object',
    (first) => {
      expect(cart({ first })).toEqual(['first: Type']);
    },
  );

  it('refuses what is no collection, and null members', () => {
    expect(cart({ items: { qty: 1 }, set: 5, record: 'x' })).toEqual(['items: Type', 'set: Type', 'record: Each']);
    expect(cart({ items: [null, undefined], record: { k: null } })).toEqual([
      'items[0]: NotNull',
      'items[1]: NotNull',
      'record[k]: NotNull',
    ]);
  });

  it('refuses a missing or primitive root', () => {
    expect([cart(undefined), cart(1), cart([])]).toEqual([[': NotNull'], [': Type'], [': Type']]);
  });

  it('reports one object on both its paths', () => {
    const shared = { qty: 0 };
    expect(cart({ first: shared, items: [shared] })).toEqual(['first.qty: Min', 'items[0].qty: Min']);
  });

  it('visits a property once when a subclass narrows it', () => {
    class Base {
      @Valid() item: Item;
    }
    class Narrow extends Base {
      @Valid() override item: GiftItem = new GiftItem();
    }
    expect(checkSync({ item: { qty: 0 } }, { type: Narrow })).toEqual(['item.qty: Min', 'item.note: NotBlank']);
  });

  it('takes a property named like a member of Object.prototype as absent', () => {
    class Odd {
      @IsString() toLocaleString: any;
    }
    expect([checkSync({}, { type: Odd }), checkSync({ toLocaleString: 'x' }, { type: Odd })]).toEqual([
      ['toLocaleString: NotNull'],
      [],
    ]);
  });
});

describe('containers', () => {
  class Grid {
    @Each(Size({ min: 1 }), Each(Min(0))) rows?: number[][];
    @Keys(Size({ max: 2 })) @Each(Each(NotNull())) lists?: Record<string, unknown[]>;
    @Each(Min(1), { when: (owner) => owner.rows !== undefined }) bytes?: Uint8Array;
  }

  it('nest to any depth', () => {
    const violations = createValidator().validateSync(
      { rows: [[0], [], [1, -1]], lists: { abc: [null] }, bytes: new Uint8Array(1) },
      { type: Grid },
    );
    expect(summary(violations)).toEqual([
      'rows[1]: Size',
      'rows[2][1]: Min',
      'lists[abc]: Size',
      'lists[abc][0]: NotNull',
      'bytes[0]: Min',
    ]);
    expect(violations[1].segments).toEqual(['rows', 2, 1]);
  });

  it('fail on a value that has no such members', () => {
    expect(checkSync({ rows: ['ab'], lists: [], bytes: 1 }, { type: Grid })).toEqual([
      'rows[0]: Each',
      'lists: Keys',
      'bytes: Each',
    ]);
  });

  it('quote and shorten keys that could be misread', () => {
    const lists = { 'a]\n\u2028': [], ['x'.repeat(5000)]: [] };
    expect(checkSync({ lists }, { type: Grid })).toEqual([
      'lists["a]\\n\\u2028"]: Size',
      `lists[${'x'.repeat(100)}…]: Size`,
    ]);
  });
});

describe('options of Valid', () => {
  class Address {
    @NotBlank() city: string;
  }
  class User {
    @NotNull() name: string;
    @Valid() address: Address;
    @Allow() note: string;
  }

  it('partial skips undefined, not null, and goes deep only if asked', () => {
    expect(checkSync({ address: {} }, { type: User, partial: true })).toEqual(['address.city: NotBlank']);
    expect(checkSync({ name: null, address: {} }, { type: User, partial: 'deep' })).toEqual(['name: NotNull']);
  });

  it('unknownProperties holds beneath, until a cascade says otherwise', () => {
    class Request {
      @Valid({ unknownProperties: 'reject' }) strict: User;
      @Valid({ unknownProperties: 'keep' }) loose: User;
    }
    const user = { name: 'a', note: 1, 'x.y': 1, unset: undefined, address: { city: 'b', zip: 1 } };
    const expected = ['strict.address.zip: UnknownProperty', 'strict["x.y"]: UnknownProperty'];
    expect(checkSync({ strict: user, loose: user }, { type: Request })).toEqual(expected);
    expect(checkSync({ loose: user, more: 1 }, { type: Request }, { unknownProperties: 'reject' })).toEqual([
      'more: UnknownProperty',
    ]);
    expect(checkSync(user, { type: User }, { unknownProperties: 'strip' })).toEqual([]);
  });

  it('a discriminator picks the class, and its tag is a known property', () => {
    class Card {
      @NotBlank() number: string;
    }
    class Cash {}
    class Checkout {
      @Valid({ discriminator: { property: 'kind', types: { card: Card, cash: Cash } }, unknownProperties: 'reject' })
      payments: unknown[];
    }
    const payments = [{ kind: 'card' }, { kind: 'cash' }, { kind: 'constructor' }, { kind: ['card'] }, {}, 'card'];
    expect(checkSync({ payments }, { type: Checkout })).toEqual([
      'payments[0].number: NotBlank',
      'payments[2].kind: OneOf',
      'payments[3].kind: OneOf',
      'payments[4].kind: NotNull',
      'payments[5]: Type',
    ]);
  });
});

describe('getters and class-level constraints', () => {
  @Assert((trip: Trip) => trip.legs.every((leg) => leg.qty.toFixed() !== '13'), { path: 'legs' })
  @Ordered(['from', 'to'])
  class Trip {
    @Min(0) from: number;
    @AssertTrue() get isShort(): boolean {
      return this.length() < 10;
    }
    @Min(0) to: number;
    @NotNull() @Valid(() => Item) legs: Item[];
    length() {
      return this.to - this.from;
    }
  }
  const trip = (value) => checkSync(value, { type: Trip });

  it('run for plain objects even when members fail, with getters in their place', () => {
    expect(trip({ from: -50, to: -1, isShort: true, length: 1, legs: [{ qty: 13 }] })).toEqual([
      'from: Min',
      'isShort: AssertTrue',
      'to: Min',
      'legs: Assert',
    ]);
    expect(checkSync(Object.assign(new Trip(), { from: 0, to: 50, legs: [] }))).toEqual(['isShort: AssertTrue']);
  });

  it("skip users' code, but no built-in, when something beneath is malformed", () => {
    expect(trip({ from: 2, to: 1 })).toEqual(['legs: NotNull', 'to: Ordered']);
    expect(trip({ from: 0, to: 50, legs: [{ qty: 'x' }] })).toEqual(['legs[0].qty: Type']);
  });

  it('forgive a condition that trips over a wrong type, and no other', () => {
    class Form {
      @NotNull({ when: (form: Form) => form.country.startsWith('U') }) state: string;
      @Size({ min: 2 }) country: string;
    }
    expect(checkSync({ country: 'US' }, { type: Form })).toEqual(['state: NotNull']);
    expect(checkSync({ country: 5 }, { type: Form })).toEqual(['country: Type']);
    expect(() => checkSync({}, { type: Form })).toThrow(TypeError);
  });
});

describe('classes that can reach themselves', () => {
  class Person {
    @NotBlank() name: string;
    @Valid(() => Person) friends: Person[];
    @Min(0) age?: number;
  }
  const chain = (length) => Array.from({ length }).reduce((next) => ({ name: 'a', friends: [next] }), { name: 'a' });

  it('end on cycles, and keep declaration order', () => {
    const ann = { name: '', friends: [] as unknown[], age: -1 };
    ann.friends.push({ name: '', friends: [ann] }, ann);
    expect(checkSync(ann, { type: Person })).toEqual(['name: NotBlank', 'friends[0].name: NotBlank', 'age: Min']);
  });

  it('report each object of a dense graph once, by its shortest path', () => {
    const people = Array.from({ length: 300 }, (_, index) => ({
      name: index === 299 ? '' : 'a',
      friends: [] as unknown[],
    }));
    for (const person of people) person.friends = people;
    expect(checkSync(people[0], { type: Person })).toEqual(['friends[299].name: NotBlank']);
  });

  it('give one MaxDepth violation beyond the limit', () => {
    const limits = { maxDepth: 2 };
    expect(checkSync(chain(2), { type: Person }, { limits })).toEqual([]);
    expect(checkSync({ name: 'a', friends: [chain(2), chain(5)] }, { type: Person }, { limits })).toEqual([
      'friends[0].friends[0].friends[0]: MaxDepth',
    ]);
    expect(checkSync({ first: { qty: 1 } }, { type: Cart }, { limits: { maxDepth: 0 } })).toEqual(['first: MaxDepth']);
  });

  it('need no stack when the limit is lifted', () => {
    expect(checkSync(chain(30_000), { type: Person }, { limits: { maxDepth: Infinity } })).toEqual([]);
  });

  it('count the subclasses that close a cycle', () => {
    class A {
      @Min(1) n: number;
    }
    class B {
      @Min(1) n: number;
    }
    class LinkedA extends A {
      @Valid() b: B;
    }
    class LinkedB extends B {
      @Valid() a: A;
    }
    const a = Object.assign(new LinkedA(), { n: 0 });
    a.b = Object.assign(new LinkedB(), { n: 0, a });
    expect(checkSync(a)).toEqual(['n: Min', 'b.n: Min']);
  });

  it("hold users' code back until the queued children are checked", () => {
    @Assert((node: Tree) => node.children.every((child) => child.label.trim() !== node.label))
    class Tree {
      @IsString() label: string;
      @NotNull() @Valid(() => Tree) children: Tree[];
    }
    const twins = { label: 'b', children: [{ label: 'b', children: [] }] };
    const broken = { label: 5, children: [] };
    expect(checkSync({ label: 'a', children: [twins, broken] }, { type: Tree })).toEqual([
      'children[0]: Assert',
      'children[1].label: Type',
    ]);
    expect(checkSync({ label: 'a', children: [broken, { label: 'c', children: [broken] }] }, { type: Tree })).toEqual([
      'children[0].label: Type',
    ]);
  });
});

describe('how much is collected', () => {
  const items = Array(50).fill({ qty: 0 });

  it('stops at the cap', () => {
    expect(checkSync({ items }, { type: Cart }, { limits: { maxViolations: 2 } })).toEqual([
      'items[0].qty: Min',
      'items[1].qty: Min',
    ]);
  });

  it('stops at the first with failFast, which a call can override', () => {
    expect(checkSync({ items }, { type: Cart, failFast: true })).toEqual(['items[0].qty: Min']);
    expect(checkSync({ items }, { type: Cart, failFast: false }, { failFast: true })).toHaveLength(50);
  });
});
